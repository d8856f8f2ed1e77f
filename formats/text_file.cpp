#include "formats/text_file.h"

#include <fmt/core.h>
#include <unicode/utf16.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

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

/// Without a byte-order mark, UTF-16 is recognized by the zero byte in its first character, as YAML
/// specifies.
std::string to_utf8(std::string_view bytes) {
  if (bytes.size() < 2) return std::string(bytes);
  if (bytes.starts_with("\xFE\xFF") || bytes[0] == '\0') return from_utf16(bytes, true);
  if (bytes.starts_with("\xFF\xFE") || bytes[1] == '\0') return from_utf16(bytes, false);
  return std::string(bytes);
}

}  // namespace

std::string read_file(const std::string& path, const SourceLocation& named_at) {
  const auto failure = [&](const std::string& reason) {
    return InputError(named_at, fmt::format("cannot read '{}': {}", path, reason));
  };
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  while (file) {
    file.read(block.data(), block.size());
    bytes.append(block.data(), file.gcount());
    if (bytes.size() > kMaxFileBytes) {
      throw failure(fmt::format("it is larger than {} MiB", kMaxFileBytes >> 20U));
    }
  }
  if (!file.eof()) throw failure(std::generic_category().message(errno));
  return bytes;
}

std::string decode_text(std::string_view bytes, const std::string& path) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw InputError(
        {path},
        "this is a workbook or an archive, not text; a scenario may name one as its 'orders'");
  }
  const std::string utf8 = to_utf8(bytes);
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
