#include "node/system/secrets.h"

#include <fmt/format.h>
#include <openssl/crypto.h>
#include <openssl/sha.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "shop/check.h"

namespace takt {

std::string random_secret() {
  std::array<unsigned char, 16> bytes{};
  if (getentropy(bytes.data(), bytes.size()) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a token");
  return fmt::format("{:02x}", fmt::join(bytes, ""));
}

std::string hash_of_secret(std::string_view secret) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> hash{};
  const auto* bytes = reinterpret_cast<const unsigned char*>(secret.data());
  const bool is_hashed = SHA256(bytes, secret.size(), hash.data()) != nullptr;
  TAKT_CHECK(is_hashed, "OpenSSL has SHA-256");
  return fmt::format("{:02x}", fmt::join(hash, ""));
}

bool is_same_hash(std::string_view left, std::string_view right) {
  return left.size() == right.size() && CRYPTO_memcmp(left.data(), right.data(), left.size()) == 0;
}

}  // namespace takt
