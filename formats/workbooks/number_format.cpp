#include "formats/workbooks/number_format.h"

#include <algorithm>
#include <string>

#include "shop/text.h"

namespace takt {
namespace {

constexpr std::size_t kLongestFormatCode = 255;
constexpr std::size_t kMaxPaddedDigits = 32;

/// Returns `code` in lower case, without colours, conditions, locales and padding. Each literal
/// becomes one quote, and a count of elapsed time such as "[mm]" becomes "[h".
std::string format_symbols(std::string_view code) {
  const std::string lower = lower_case(code.substr(0, kLongestFormatCode));
  std::string symbols;
  for (std::size_t at = 0; at < lower.size(); ++at) {
    const char c = lower[at];
    if (c == '"' || c == '\\') {
      at = c == '"' ? std::min(lower.find('"', at + 1), lower.size()) : at + 1;
      symbols += '"';
    } else if (c == '[') {
      const std::size_t end = std::min(lower.find(']', at), lower.size());
      if (end > at + 1 && lower.find_first_not_of("hms", at + 1) == end) symbols += "[h";
      at = end;
    } else if (c == '_' || c == '*') {
      ++at;
    } else {
      symbols += c;
    }
  }
  return symbols;
}

}  // namespace

NumberFormat NumberFormat::of_code(std::string_view code) {
  const std::string symbols = format_symbols(code);
  const auto has = [&](std::string_view part) { return symbols.find(part) != std::string::npos; };
  const std::string_view positive = std::string_view(symbols).substr(0, symbols.find(';'));
  if (!positive.empty() && positive.find_first_not_of('0') == std::string_view::npos)
    return {.min_digits = static_cast<std::uint8_t>(std::min(positive.size(), kMaxPaddedDigits))};

  NumberFormat format{.has_year = has("yy"), .has_time = has("h") || has("s")};
  format.is_elapsed = has("[");
  format.has_split_seconds = has("s.0") || has("s,0") || has("[h.0");
  // Programs leave units unquoted, as in "0 pcs", so the letters of a date alone prove nothing.
  const bool has_digits = positive.find_first_of("0#?") != std::string_view::npos && !has(":0");
  if (has("general") || has("standard")) return {};
  if (has_digits && !format.has_year && !format.has_split_seconds && !format.is_elapsed) return {};
  format.has_day = has("d") || has("y") || has("mmm") || (has("m") && !format.has_time);
  return format;
}

NumberFormat NumberFormat::built_in(std::int64_t id) {
  const auto is_in = [id](int low, int high) { return low <= id && id <= high; };
  if (id == 22 || id == 77) return of_code("yyyy-mm-dd hh:mm");
  if (id == 46 || id == 79) return of_code("[h]:mm:ss");
  if (id == 47 || id == 80) return of_code("mm:ss.0");
  if (is_in(18, 21) || is_in(32, 33) || id == 45 || is_in(75, 78)) return of_code("hh:mm:ss");
  // Those from 27 to 36 and from 50 to 58 are East Asian, and those from 71 are Thai. These five
  // are dates in some languages and times in others, so the value decides.
  if (is_in(34, 35) || is_in(52, 53) || is_in(55, 56)) return {.has_day = true};
  if (is_in(14, 17) || is_in(27, 36) || is_in(50, 58) || is_in(71, 74) || id == 81)
    return of_code("yyyy-mm-dd");
  return {};
}

}  // namespace takt
