#include "formats/text_file.h"

#include <fmt/core.h>
#include <unicode/utf16.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <system_error>
#include <utility>
#include <vector>

#include "shop/text.h"

namespace takt {
namespace {

/// An unpaired surrogate becomes invalid UTF-8, which `decode_text` then refuses.
std::string from_utf16(std::string_view bytes, bool big_endian) {
  std::u16string units;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const auto high = static_cast<unsigned char>(bytes[big_endian ? i : i + 1]);
    const auto low = static_cast<unsigned char>(bytes[big_endian ? i + 1 : i]);
    units.push_back(static_cast<char16_t>(high * 256 + low));
  }
  if (bytes.size() % 2 != 0) units.push_back(0xD800);

  std::string text(units.size() * 3, '\0');
  std::size_t length = 0;
  for (std::size_t i = 0; i < units.size();) {
    UChar32 character = 0;
    U16_NEXT(units, i, units.size(), character);
    U8_APPEND_UNSAFE(text, length, character);
  }
  text.resize(length);
  return text;
}

std::string from_utf32(std::string_view bytes, bool big_endian) {
  std::string text(bytes.size() + 4, '\0');
  std::size_t length = 0;
  for (std::size_t i = 0; i < bytes.size(); i += 4) {
    const std::string_view unit = bytes.substr(i, 4);
    std::uint32_t character = 0;
    for (std::size_t k = 0; k < unit.size(); ++k)
      character =
          character * 256 + static_cast<unsigned char>(unit[big_endian ? k : unit.size() - 1 - k]);
    if (unit.size() < 4 || character > 0x10FFFF) character = 0xD800;
    U8_APPEND_UNSAFE(text, length, character);
  }
  text.resize(length);
  return text;
}

}  // namespace

std::string read_file(const std::string& path, const SourceLocation& named_at) {
  const auto failure = [&](const std::string& reason) {
    return InputError(named_at, fmt::format("cannot read '{}': {}", path, reason));
  };
  const auto check_size = [&](std::uintmax_t size) {
    if (size > kMaxFileBytes)
      throw failure(fmt::format("it is larger than {} MiB", kMaxFileBytes >> 20U));
  };
  std::error_code is_stream;
  const std::uintmax_t size = std::filesystem::file_size(path, is_stream);
  if (!is_stream) check_size(size);
  // A string that grows needs twice its size for a moment, so a pipe is collected in pieces.
  constexpr std::size_t kPieceBytes = std::size_t{1} << 24U;
  std::vector<std::string> pieces(1);
  if (!is_stream) pieces.back().reserve(size);
  std::ifstream file(path, std::ios::binary);
  std::array<char, 1U << 16U> block{};
  std::size_t total = 0;
  while (file) {
    file.read(block.data(), block.size());
    check_size(total += file.gcount());
    if (is_stream && pieces.back().size() >= kPieceBytes) pieces.emplace_back();
    pieces.back().append(block.data(), file.gcount());
  }
  if (!file.eof()) throw failure(std::generic_category().message(errno));
  std::string bytes = std::move(pieces.front());
  bytes.reserve(total);
  for (std::size_t i = 1; i < pieces.size(); ++i) bytes += std::exchange(pieces[i], {});
  return bytes;
}

// Without a byte-order mark, they are recognized by the zero bytes in the first character, as YAML
// specifies.
std::optional<std::string> wide_text_as_utf8(std::string_view bytes) {
  const auto is_zero = [&](std::size_t i) { return i < bytes.size() && bytes[i] == '\0'; };
  const bool is_little = bytes.starts_with("\xFF\xFE") || is_zero(1);
  if (bytes.size() < 2) return std::nullopt;
  if (is_zero(0) && is_zero(1)) return from_utf32(bytes, true);
  if (is_little && is_zero(2) && is_zero(3)) return from_utf32(bytes, false);
  if (bytes.starts_with("\xFE\xFF") || is_zero(0)) return from_utf16(bytes, true);
  return is_little ? std::optional(from_utf16(bytes, false)) : std::nullopt;
}

std::string decode_text(std::string_view bytes, const std::string& path) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(
        {path},
        "this is a workbook or an archive, not text; a scenario may name one as its 'orders'");
  }
  const std::optional<std::string> converted = wide_text_as_utf8(bytes);
  const std::string_view utf8 = converted ? std::string_view(*converted) : bytes;
  std::string text;
  text.reserve(utf8.size());
  for (std::string_view rest = utf8; !rest.empty();) {
    const std::size_t plain =
        std::ranges::find_if(rest, [](signed char c) { return c < ' ' && c != '\n'; }) -
        rest.begin();
    text += rest.substr(0, plain);
    rest.remove_prefix(plain);
    if (rest.empty()) break;
    const char* const first = rest.data();
    const UChar32 character = take_character(rest);
    // Invalid UTF-8 is negative. Bytes up to 4 are refused too, because yaml-cpp treats the byte 4
    // as the end of its input.
    if (character <= 4) {
      throw InputError({path, 1 + static_cast<int>(std::ranges::count(text, '\n'))},
                       fmt::format("the byte 0x{:02X} is not UTF-8 text; save the file as UTF-8",
                                   static_cast<unsigned char>(*first)));
    }
    if (character == '\r') {
      if (!rest.starts_with('\n')) text += '\n';
    } else if (character != 0xFEFF || !text.empty()) {
      text.append(first, rest.data() - first);
    }
  }
  return text;
}

}  // namespace takt
