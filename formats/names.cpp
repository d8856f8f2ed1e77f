#include "formats/names.h"

#include <unicase.h>
#include <unictype.h>
#include <uninorm.h>
#include <unistr.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <vector>

#include "shop/text.h"

namespace takt {
namespace {

constexpr ucs4_t kReplacementCharacter = 0xFFFD;

bool is_invisible(ucs4_t character) {
  if (character < 0x80) return character < '\t' || (character > '\r' && character < ' ');
  return uc_is_property_default_ignorable_code_point(character);
}

bool is_blank_character(ucs4_t character) {
  if (character < 0x80) return character == ' ' || (character >= '\t' && character <= '\r');
  return uc_is_property_white_space(character) || is_invisible(character);
}

ucs4_t take_code_point(std::string_view& text) {
  const std::int32_t character = take_character(text);
  return character < 0 ? kReplacementCharacter : static_cast<ucs4_t>(character);
}

/// Invisible characters are removed first, because they would keep an accent from its letter.
std::string fold_unicode(std::string_view text, bool folds_digits) {
  std::vector<ucs4_t> visible;
  while (!text.empty()) {
    if (const ucs4_t character = take_code_point(text); !is_invisible(character))
      visible.push_back(character);
  }
  if (visible.empty()) return "";
  std::size_t length = 0;
  const std::unique_ptr<ucs4_t, decltype(&std::free)> folded(
      u32_casefold(visible.data(), visible.size(), nullptr, UNINORM_NFKC, nullptr, &length),
      &std::free);
  if (!folded) throw std::bad_alloc();
  std::string result;
  for (std::size_t i = 0; i < length; ++i) {
    ucs4_t character = folded.get()[i];
    if (is_blank_character(character)) character = ' ';
    if (uc_is_property_dash(character)) character = '-';
    if (const int digit = folds_digits ? uc_decimal_value(character) : -1; digit >= 0)
      character = '0' + digit;
    std::array<std::uint8_t, 4> bytes{};
    const int size = u8_uctomb(bytes.data(), character, bytes.size());
    result.append(bytes.begin(), bytes.begin() + std::max(size, 0));
  }
  return result;
}

std::string fold_text(std::string_view text, bool folds_digits) {
  std::string folded = is_ascii(text) ? std::string(text) : fold_unicode(text, folds_digits);
  std::size_t length = 0;
  for (const char c : folded) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte > ' ') {
      folded[length++] = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    } else if (!is_invisible(byte) && length > 0 && folded[length - 1] != ' ') {
      folded[length++] = ' ';
    }
  }
  folded.resize(length > 0 && folded[length - 1] == ' ' ? length - 1 : length);
  return folded;
}

}  // namespace

std::string fold_name(std::string_view name) {
  return fold_text(name, false);
}

std::string fold_digits(std::string_view text) {
  return fold_text(text, true);
}

std::string_view trim_blanks(std::string_view text) {
  const auto is_plain = [](signed char c) { return c > ' '; };
  if (text.empty() || (is_plain(text.front()) && is_plain(text.back()))) return text;
  const char* first = nullptr;
  const char* end = nullptr;
  for (std::string_view rest = text; !rest.empty();) {
    const char* const at = rest.data();
    const ucs4_t character = take_code_point(rest);
    // A variation selector or a tag belongs to the character before it.
    const bool is_attached =
        at == end && (uc_is_property_variation_selector(character) || character >= 0xE0000);
    if (is_blank_character(character) && !is_attached) continue;
    if (first == nullptr) first = at;
    end = rest.data();
  }
  return first == nullptr ? text.substr(0, 0) : std::string_view(first, end);
}

bool is_ascii(std::string_view text) {
  return std::ranges::none_of(text, [](signed char c) { return c < 0; });
}

}  // namespace takt
