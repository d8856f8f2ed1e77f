#include "node/transport/keys.h"

#include <zmq.h>

#include <array>
#include <cstdint>
#include <cstring>
#include <stdexcept>

#include "shop/check.h"

namespace takt {
namespace {

constexpr std::size_t kKeyCharacters = 40;
using KeyBytes = std::array<std::uint8_t, 32>;
using KeyCharacters = std::array<char, kKeyCharacters + 1>;

void require_curve(int result) {
  if (result != 0) throw std::runtime_error("this ZeroMQ library cannot make CURVE keys");
}

}  // namespace

KeyPair KeyPair::generate() {
  KeyCharacters public_key{};
  KeyCharacters secret_key{};
  require_curve(zmq_curve_keypair(public_key.data(), secret_key.data()));
  return {public_key.data(), secret_key.data()};
}

KeyPair KeyPair::of(const std::string& secret_key) {
  // ZeroMQ would decode a longer text past the end of its buffer.
  TAKT_CHECK(is_key(secret_key), "a secret key is 40 characters of Z85");
  KeyCharacters public_key{};
  require_curve(zmq_curve_public(public_key.data(), secret_key.c_str()));
  return {public_key.data(), secret_key};
}

bool is_key(const std::string& text) {
  KeyBytes bytes{};
  return text.size() == kKeyCharacters && std::strlen(text.c_str()) == kKeyCharacters &&
         zmq_z85_decode(bytes.data(), text.c_str()) != nullptr;
}

std::string key_text(std::string_view bytes) {
  KeyBytes key{};
  if (bytes.size() != key.size()) return "";
  std::memcpy(key.data(), bytes.data(), key.size());
  KeyCharacters text{};
  return zmq_z85_encode(text.data(), key.data(), key.size());
}

}  // namespace takt
