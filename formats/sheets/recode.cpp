#include "formats/sheets/recode.h"

#include <iconv.h>

#include <array>
#include <bit>
#include <cstdint>
#include <utility>

#include "shop/text.h"

namespace takt {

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

std::string with_stray_bytes_recoded(std::string_view bytes) {
  std::array<std::string, 256> recoded;
  std::string text;
  while (!bytes.empty()) {
    std::string_view taken = bytes;
    const bool is_valid = take_character(bytes) >= 0;
    taken.remove_suffix(bytes.size());
    if (is_valid) {
      text += taken;
      continue;
    }
    for (const char stray : taken) {
      std::string& character = recoded.at(static_cast<unsigned char>(stray));
      if (character.empty())
        character = recode({stray}, "windows-1252", "UTF-8").value_or("\uFFFD");
      text += character;
    }
  }
  return text;
}

}  // namespace takt
