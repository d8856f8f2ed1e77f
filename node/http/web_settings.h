#pragma once

#include <optional>
#include <string>

#include "node/http/tls_context.h"
#include "node/storage/state_directory.h"
#include "shop/scenario.h"

// The `WebSettings` of a process that serves a page. They are in `web.json` in its folder.
namespace takt {

inline constexpr const char* kWebSettingsFile = "web.json";

/// Returns the defaults if there is no file. It throws `InputError` if the file is invalid.
WebSettings stored_web_settings(const NodeDirectory& directory);
/// It writes no new file for the defaults. It throws `std::system_error`.
void store_web_settings(const NodeDirectory& directory, const WebSettings& web);

/// The result is empty for plain HTTP. It throws as `TlsContext` does.
std::optional<TlsContext> tls_context_of(const WebSettings& web);
/// Returns the URL of a page that listens on an address such as "127.0.0.1:8080".
std::string page_url(const std::string& listen, const WebSettings& web);

}  // namespace takt
