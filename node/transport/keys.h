#pragma once

#include <string>
#include <string_view>

namespace takt {

/// A CURVE key pair. Each key is 40 characters of Z85. Making one throws `std::runtime_error` if
/// the ZeroMQ library was built without CURVE.
struct KeyPair {
  std::string public_key;
  std::string secret_key;

  static KeyPair generate();
  /// Derives the public key. `secret_key` must satisfy `is_key`.
  static KeyPair of(const std::string& secret_key);

  bool operator==(const KeyPair&) const = default;
};

/// Whether `text` is 40 valid characters of Z85.
bool is_key(const std::string& text);

/// Encodes the 32 bytes of a key as Z85. For any other length, it returns an empty string.
std::string key_text(std::string_view bytes);

}  // namespace takt
