#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "shop/input_error.h"

namespace takt {

/// Where a server listens.
struct ListenAddress {
  std::string ip;
  std::uint16_t port = 0;

  /// Reads "127.0.0.1:8080".
  static std::optional<ListenAddress> parse(const std::string& text);
  bool is_loopback() const { return ip.starts_with("127."); }
};

/// It throws `InputError`.
ListenAddress read_listen_address(const std::string& text, const SourceLocation& place);

}  // namespace takt
