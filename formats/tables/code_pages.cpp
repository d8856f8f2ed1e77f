#include "formats/tables/code_pages.h"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "formats/text_file.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr auto kCodePages = std::to_array<const char*>(
    {"windows-1252", "windows-1250", "windows-1251", "windows-1253", "windows-1254", "windows-1257",
     "windows-1255", "windows-1256", "cp932", "cp936", "cp949", "cp950", "cp874", "cp850"});

/// Returns nothing if an encoding is unknown, or the bytes cannot be converted.
std::optional<std::string> recode(std::string bytes, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (std::bit_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(bytes.size() * 4, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  iconv(converter, &in, &unread, &out, &room);
  iconv(converter, nullptr, nullptr, &out, &room);
  iconv_close(converter);
  text.resize(text.size() - room);
  return unread == 0 ? std::optional(std::move(text)) : std::nullopt;
}

const char* likeliest_page(std::string_view bytes, const std::vector<std::string>& expected) {
  constexpr std::size_t kMaxNamesTried = 50;
  std::vector<std::string> non_ascii_names;
  for (const std::string& name : expected) {
    if (non_ascii_names.size() < kMaxNamesTried &&
        std::ranges::any_of(name, [](signed char c) { return c < 0; }))
      non_ascii_names.push_back(name);
  }
  return std::ranges::max(kCodePages, {}, [&](const char* page) {
    return std::ranges::count_if(non_ascii_names, [&](const std::string& name) {
      const auto encoded = recode(name, "UTF-8", page);
      return encoded && bytes.find(*encoded) != std::string_view::npos;
    });
  });
}

}  // namespace

std::string decode_any_text(std::string_view bytes, const std::string& path,
                            const std::string& encoding, const std::vector<std::string>& expected,
                            std::vector<std::string>& notes) {
  const char* page = encoding.c_str();
  if (encoding.empty()) {
    try {
      return decode_text(bytes, path);
    } catch (const InputError&) {
      const bool is_marked = bytes.starts_with("\xEF\xBB\xBF") || bytes.starts_with("\xFF\xFE") ||
                             bytes.starts_with("\xFE\xFF");
      if (is_marked || bytes.find('\0') != std::string_view::npos) throw;
    }
    page = likeliest_page(bytes, expected);
    notes.push_back(fmt::format(
        "{}: it is not UTF-8, so it is read as {}; set 'encoding' to use another encoding", path,
        page));
  }
  const auto text = recode(std::string(bytes), page, "UTF-8");
  if (!text)
    throw InputError(
        {path},
        fmt::format("it cannot be read as {}; save it as UTF-8, or set 'encoding', as windows-1251",
                    quote(page)));
  return decode_text(*text, path);
}

}  // namespace takt
