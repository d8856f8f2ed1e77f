#include "formats/logs/duration_cell.h"

#include <algorithm>
#include <string>
#include <vector>

#include "shop/text.h"

namespace takt {
namespace {

constexpr Duration kLongestCellDuration = kDay * 3653;

std::optional<Duration> parse_one_part(std::string_view text, TimeUnit unit) {
  const std::optional<Duration> length = parse_duration(text, unit);
  return length >= Duration() && length <= kLongestCellDuration ? length : std::nullopt;
}

std::optional<Duration> parse_clock_duration(std::string_view text, TimeUnit unit) {
  const std::vector<std::string_view> parts = split(text, ':');
  if (parts.size() > 3) return std::nullopt;
  TimeUnit part_unit =
      parts.size() == 2 && unit <= TimeUnit::minute ? TimeUnit::minute : TimeUnit::hour;
  Duration total;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const std::optional<Duration> part = parse_one_part(parts[i], part_unit);
    if (!part || (i > 0 && *part >= length_of(part_unit) * 60)) return std::nullopt;
    total += *part;
    part_unit = part_unit == TimeUnit::hour ? TimeUnit::minute : TimeUnit::second;
  }
  return total;
}

}  // namespace

std::optional<Duration> parse_duration_cell(std::string_view text, TimeUnit unit) {
  if (parse_duration(text, unit)) return parse_one_part(text, unit);
  std::string parts = lower_case(text);
  // In ISO 8601, an M before the T means months, which have no fixed length.
  if (parts.starts_with('p')) {
    if (parts.find('m') < parts.find('t')) return std::nullopt;
    std::erase_if(parts, [](char c) { return c == 'p' || c == 't'; });
  }
  constexpr std::string_view kDigits = "0123456789";
  std::optional<Duration> total;
  for (std::string_view rest = parts; !rest.empty();) {
    const std::string_view number = rest.substr(0, rest.find_first_not_of("0123456789.:"));
    rest.remove_prefix(number.size());
    const std::string_view after = rest.substr(0, rest.find_first_of(kDigits));
    rest.remove_prefix(after.size());
    const std::string word(trim(after.substr(0, after.find(','))));
    const bool is_clock = number.find(':') != std::string_view::npos;
    if (number.empty() || (!is_clock && word.empty()) || (is_clock && !word.empty() && word != "h"))
      return std::nullopt;
    const std::optional<Duration> part =
        is_clock ? parse_clock_duration(number, word.empty() ? unit : TimeUnit::hour)
                 : parse_one_part(std::string(number) + word, unit);
    if (!part) return std::nullopt;
    total = total.value_or(Duration()) + *part;
    if (total > kLongestCellDuration) return std::nullopt;
  }
  return total;
}

}  // namespace takt
