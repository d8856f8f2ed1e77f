#pragma once

#include <string>
#include <string_view>

namespace takt {

/// A CURVE key pair. Each key is 40 characters of Z85.
struct KeyPair {
  std::string public_key;
  std::string secret_key;

  static KeyPair generate();
  /// `secret_key` must be a key.
  static KeyPair of(const std::string& secret_key);
};

bool is_key(const std::string& text);

/// The Z85 of a key's 32 bytes, or nothing for any other length.
std::string key_text(std::string_view bytes);

}  // namespace takt
