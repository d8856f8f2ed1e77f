#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace takt {

/// The CRC-32 of zlib. It changes with any single flipped bit, and any burst of up to 32 bits.
std::uint32_t crc32_of(std::string_view bytes, std::uint32_t so_far = 0);

/// The CRC-32 of a list of fields. No two lists of the same types give the same bytes.
class Checksum {
 public:
  Checksum& number(std::uint64_t value);
  Checksum& number(std::int64_t value) { return number(static_cast<std::uint64_t>(value)); }
  Checksum& optional(std::optional<std::int64_t> value);
  Checksum& text(std::string_view bytes);

  std::uint32_t value() const { return value_; }

 private:
  std::uint32_t value_ = 0;
};

}  // namespace takt
