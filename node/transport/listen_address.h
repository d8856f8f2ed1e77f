#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "shop/input_error.h"

namespace takt {

/// The IPv4 address and the port on which an HTTP server listens.
struct ListenAddress {
  std::string ip;
  std::uint16_t port = 0;

  /// Reads text such as "127.0.0.1:8080". The result is empty if the text is invalid.
  static std::optional<ListenAddress> parse(const std::string& text);
  bool is_loopback() const { return ip.starts_with("127."); }
};

/// Like `ListenAddress::parse`, but it throws an `InputError` at `location` if the text is invalid.
ListenAddress read_listen_address(const std::string& text, const SourceLocation& location);

}  // namespace takt
