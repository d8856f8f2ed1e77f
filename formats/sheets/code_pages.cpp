#include "formats/sheets/code_pages.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <optional>
#include <ranges>
#include <utility>

#include "formats/sheets/code_page_detection.h"
#include "formats/sheets/recode.h"
#include "formats/text_file.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";

/// What Windows writes where people name a standard. The standard has fewer characters, and in
/// iconv's Shift JIS, "~" and "\" are other characters.
constexpr auto kEncodingAliases = std::to_array<std::pair<const char*, std::string_view>>({
    {"cp932", " shiftjis sjis "},
    {"cp936", " gb2312 gbk "},
    {"cp949", " euckr ksc56011987 "},
    {"cp950", " big5 "},
    {"windows-1252", " latin1 iso88591 ansi "},
    {"macintosh", " macroman "},
    {"UTF-8", " utf8sig utf8bom "},
});

std::string from_named_encoding(std::string_view bytes, const std::string& path,
                                const std::string& encoding) {
  std::string key = lower_case(encoding);
  std::erase_if(key, [](char c) { return c == '-' || c == '_' || c == ' '; });
  std::optional<std::string> text;
  for (const auto& [page, aliases] : kEncodingAliases) {
    if (aliases.find(' ' + key + ' ') != std::string_view::npos)
      text = recode(std::string(bytes), page, "UTF-8");
  }
  if (!text) text = recode(std::string(bytes), encoding.c_str(), "UTF-8");
  if (text) return std::move(*text);
  throw InputError(
      {path},
      fmt::format("it cannot be read as {}; save it as UTF-8, or set 'encoding', as windows-1251",
                  quote(encoding)));
}

/// Removes the Ctrl-Z with which DOS ends a file, and the zero bytes that pad a cell or the file.
/// Any other zero byte stays, because it shows that the file is not text.
void remove_padding(std::string& text) {
  text.resize(text.find_last_not_of(std::string_view("\x1A\0\r\n", 4)) + 1);
  if (text.find('\0') == std::string::npos) return;
  bool is_at_cell_end = true;
  auto kept = text.rbegin();
  for (const char c : std::views::reverse(text)) {
    if (c == '\0' && is_at_cell_end) continue;
    is_at_cell_end = std::string_view(",;\t|\"\r\n ").find(c) != std::string_view::npos;
    *kept++ = c;
  }
  text.erase(text.begin(), kept.base());
}

/// Files that were joined keep their byte-order marks, and the first may lack its last line end.
std::string without_inner_marks(std::string text) {
  if (text.find(kByteOrderMark) == std::string::npos) return text;
  const std::string_view first_line =
      std::string_view(text).substr(0, std::min<std::size_t>(text.find('\n'), 100));
  std::string joined;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t mark = std::min(rest.find(kByteOrderMark), rest.size());
    joined += rest.substr(0, mark);
    rest.remove_prefix(std::min(mark + kByteOrderMark.size(), rest.size()));
    if (!first_line.empty() && rest.starts_with(first_line) && !joined.ends_with('\n'))
      joined += '\n';
  }
  return joined;
}

/// Returns 0 if all of `bytes` is UTF-8.
int first_line_not_in_utf8(std::string_view bytes) {
  for (std::string_view rest = bytes; !rest.empty();) {
    rest = {std::ranges::find_if(rest, [](signed char c) { return c < 0; }), rest.end()};
    if (!rest.empty() && take_character(rest) < 0)
      return 1 + static_cast<int>(std::count(bytes.begin(), rest.begin(), '\n'));
  }
  return 0;
}

std::string from_guessed_encoding(std::string bytes, const std::string& path,
                                  const std::vector<std::string>& expected,
                                  std::vector<std::string>& notes) {
  const int line = first_line_not_in_utf8(bytes);
  if (line == 0 || bytes.find('\0') != std::string::npos) return bytes;
  const char* const page = likeliest_code_page(bytes, expected);
  if (page == nullptr) {
    notes.push_back(fmt::format(
        "{}: warning: it is UTF-8 with stray bytes, which are read as windows-1252 (first in line "
        "{}); correct them, or set 'encoding' if the whole file is in another encoding",
        path, line));
    return with_stray_bytes_recoded(bytes);
  }
  notes.push_back(fmt::format(
      "{}: it is not UTF-8, so it is read as {}; set 'encoding' to use another encoding", path,
      page));
  return from_named_encoding(bytes, path, page);
}

}  // namespace

std::string decode_any_text(std::string_view bytes, const std::string& path,
                            const std::string& encoding, const std::vector<std::string>& expected,
                            std::vector<std::string>& notes) {
  std::optional<std::string> unicode =
      encoding.empty() ? wide_text_as_utf8(bytes) : from_named_encoding(bytes, path, encoding);
  std::string text = unicode ? std::move(*unicode) : std::string(bytes);
  remove_padding(text);
  if (!unicode) text = from_guessed_encoding(std::move(text), path, expected, notes);
  return without_inner_marks(decode_text(text, path));
}

}  // namespace takt
