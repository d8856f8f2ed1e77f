#include "node/storage/checksum.h"

#include <zlib.h>

#include <array>

namespace takt {

std::uint32_t crc32_of(std::string_view bytes, std::uint32_t so_far) {
  // zlib takes a null pointer as a request to start again.
  if (bytes.empty()) return so_far;
  const void* data = bytes.data();
  return static_cast<std::uint32_t>(crc32_z(so_far, static_cast<const Bytef*>(data), bytes.size()));
}

Checksum& Checksum::number(std::uint64_t value) {
  std::array<char, sizeof value> bytes{};
  for (char& byte : bytes) {
    byte = static_cast<char>(value & 0xFFU);
    value >>= 8U;
  }
  value_ = crc32_of({bytes.data(), bytes.size()}, value_);
  return *this;
}

Checksum& Checksum::optional(std::optional<std::int64_t> value) {
  number(std::uint64_t{value ? 1U : 0U});
  return value ? number(*value) : *this;
}

Checksum& Checksum::text(std::string_view bytes) {
  number(std::uint64_t{bytes.size()});
  value_ = crc32_of(bytes, value_);
  return *this;
}

}  // namespace takt
