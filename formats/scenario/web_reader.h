#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/document_node.h"
#include "shop/scenario.h"

// Reads the keys of a host that say how its pages are served. Each reader throws `InputError`.
namespace takt {

/// Returns `keys`, followed by those that `read_web_settings` reads.
std::vector<std::string_view> with_web_keys(std::vector<std::string_view> keys);

/// It ignores the other keys of the map.
WebSettings read_web_settings(const DocumentNode& map);

/// Reads text such as "https://Takt.example.com:443/", and returns it as a browser sends it in the
/// header `Origin`: in lower case, with no default port and no slash at its end.
std::string read_origin(const DocumentNode& node);

}  // namespace takt
