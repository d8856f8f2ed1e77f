#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "shop/time.h"

namespace takt {

// JSON is put together from text here because a time may have more digits than a double holds.

/// Keys, each with its value already written as JSON.
using JsonMembers = std::vector<std::pair<std::string, std::string>>;

/// A string that is also safe inside an HTML script element, since it holds no "<". Bytes that are
/// not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);

/// The shortest text that reads back as `value`, which must be finite.
std::string json_number(double value);

/// An object on one line.
std::string json_object(const JsonMembers& members);

/// An object with a member a line. Values that are themselves such blocks are indented to fit.
std::string json_block(const JsonMembers& members);

/// For a page: a time zone's `name`, and time 0 as `start`, in milliseconds since 1970; or null.
std::string zone_json(std::optional<Duration> start, const std::string& zone);

/// An array on one line, of what `to_json` makes of each item.
template <typename Items, typename ToJson>
std::string json_array(const Items& items, ToJson to_json) {
  std::string text = "[";
  for (const auto& item : items) {
    if (text.size() > 1) text += ',';
    text += to_json(item);
  }
  return text + "]";
}

}  // namespace takt
