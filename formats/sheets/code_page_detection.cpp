#include "formats/sheets/code_page_detection.h"

#include <unictype.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <utility>

#include "formats/names.h"
#include "formats/sheets/recode.h"
#include "shop/text.h"

namespace takt {
namespace {

struct CodePage {
  const char* name;
  /// The part of it that has the common characters, if it has many rare ones too.
  const char* core = nullptr;
};

/// The earlier wins a tie. Korean comes before Chinese, because Korean text is valid in the Chinese
/// page, whereas Chinese text gives an odd mix of scripts in the Korean one.
constexpr auto kCodePages = std::to_array<CodePage>({{"windows-1252"},
                                                     {"windows-1250"},
                                                     {"windows-1251"},
                                                     {"windows-1253"},
                                                     {"windows-1254"},
                                                     {"windows-1257"},
                                                     {"windows-1255"},
                                                     {"windows-1256"},
                                                     {"cp949", "EUC-KR"},
                                                     {"cp936", "GB2312"},
                                                     {"cp932"},
                                                     {"cp950"},
                                                     {"cp874"},
                                                     {"cp850"},
                                                     {"macintosh"},
                                                     {"cp852"},
                                                     {"cp866"}});

/// The first lines that are not ASCII.
std::string sample_of_text(std::string_view bytes) {
  constexpr std::size_t kSampleBytes = 1U << 15U;
  std::string sample;
  while (!bytes.empty() && sample.size() < kSampleBytes) {
    const std::string_view line(
        bytes.begin(), std::ranges::find_if(bytes, [](char c) { return c == '\n' || c == '\r'; }));
    bytes.remove_prefix(std::min(line.size() + 1, bytes.size()));
    if (!is_ascii(line)) sample.append(line.substr(0, 4 * kSampleBytes)) += '\n';
  }
  return sample;
}

bool is_latin_letter(ucs4_t c) {
  return c < 0x250 && uc_is_alpha(c) && c != U'µ' && c != U'º' && c != U'ª' && c != U'ƒ';
}

bool is_hangul(ucs4_t c) {
  return c >= 0xAC00 && c <= 0xD7A3;
}

bool is_among(ucs4_t c, std::u32string_view characters) {
  return characters.find(c) != std::u32string_view::npos;
}

/// Whether `c`, which is not ASCII, is unlikely between these neighbours in any language.
bool is_odd_character(ucs4_t before, ucs4_t c, ucs4_t after) {
  const bool is_drawing = c >= 0x2500 && c < 0x2600;
  const bool is_narrow_kana = c >= 0xFF61 && c <= 0xFF9F;
  if (uc_is_cntrl(c) || uc_is_property_private_use(c) || is_drawing || is_narrow_kana) return true;
  if (!uc_is_alpha(c) || (c < 0x250 && !is_latin_letter(c))) {
    if (is_among(c, U"\u00A0\u00AD’´–—×·°ºªµ®™…、。・（）　")) return false;
    if (is_among(c, U"“„‘«»¿¡")) return uc_is_alpha(before) && uc_is_alpha(after);
    return uc_is_alpha(after) || (before >= 0x80 && before != 0xA0 && !uc_is_alpha(before));
  }
  if (uc_is_upper(c) && (uc_is_lower(before) || (uc_is_upper(before) && uc_is_lower(after))))
    return true;
  if (is_latin_letter(c))
    return before >= 0x80 && after >= 0x80 && is_latin_letter(before) && is_latin_letter(after);
  const auto is_foreign = [&](ucs4_t other) {
    // Chinese, Japanese and Korean often have a capital Latin letter next to their own.
    if (is_latin_letter(other)) return c < 0x3000 || uc_is_lower(other);
    return uc_is_alpha(other) && is_hangul(other) != is_hangul(c);
  };
  return is_foreign(before) || is_foreign(after);
}

int count_oddities(std::string_view text) {
  int oddities = 0;
  ucs4_t before = ' ';
  ucs4_t current = ' ';
  while (!text.empty()) {
    const auto after = static_cast<ucs4_t>(take_character(text));
    if (current >= 0x80 && is_odd_character(before, current, after)) ++oddities;
    before = std::exchange(current, after);
  }
  return oddities;
}

/// Lower is better. It returns nothing if the sample is not valid in `page`.
std::optional<int> oddness_in(const CodePage& page, const std::string& sample) {
  const auto text = recode(sample, page.name, "UTF-8");
  if (!text) return std::nullopt;
  const bool has_rare = page.core != nullptr && !recode(sample, page.core, "UTF-8");
  return count_oddities(*text) + (has_rare ? 1 : 0);
}

/// Text in a code page is valid UTF-8 here and there, by chance, but never mostly.
struct Utf8Share {
  std::size_t valid = 0;
  std::size_t stray = 0;

  explicit Utf8Share(std::string_view bytes) {
    while (!bytes.empty()) {
      const std::int32_t character = take_character(bytes);
      if (character < 0) ++stray;
      if (character >= 0x80) ++valid;
    }
  }
};

}  // namespace

const char* likeliest_code_page(std::string_view bytes, const std::vector<std::string>& expected) {
  constexpr std::size_t kMaxNamesTried = 50;
  const Utf8Share share(bytes);
  if (bytes.starts_with("\xEF\xBB\xBF") || share.valid > 4 * share.stray) return nullptr;
  std::vector<std::string> names;
  for (const std::string& name : expected) {
    if (names.size() < kMaxNamesTried && !is_ascii(name)) names.push_back(name);
  }
  const auto names_missing_in = [&](const char* page) {
    return std::ranges::count_if(names, [&](const std::string& name) {
      const auto encoded = recode(name, "UTF-8", page);
      return !encoded || bytes.find(*encoded) == std::string_view::npos;
    });
  };
  const std::string sample = sample_of_text(bytes);
  // The pages of DOS and the Mac are hard to tell apart, but their line ends differ.
  const bool is_from_dos = bytes.find("\r\n") != std::string_view::npos;
  const char* best = kCodePages.front().name;
  std::pair<std::ptrdiff_t, int> lowest(PTRDIFF_MAX, 0);
  if (share.valid > 0) {
    best = nullptr;
    // A stray byte is expected to look odd, so it counts half.
    lowest = {std::min(names_missing_in("UTF-8"), names_missing_in("windows-1252")),
              count_oddities(with_stray_bytes_recoded(sample))};
  }
  for (const CodePage& page : kCodePages) {
    const std::optional<int> oddness = oddness_in(page, sample);
    if (!oddness) continue;
    const bool is_misplaced = !is_from_dos && std::string_view(page.name) == "cp850";
    const std::pair rank(names_missing_in(page.name), 2 * *oddness + (is_misplaced ? 1 : 0));
    if (rank >= lowest) continue;
    lowest = rank;
    best = page.name;
  }
  return best;
}

}  // namespace takt
