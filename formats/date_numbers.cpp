#include "formats/date_numbers.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <string>

#include "formats/scanner.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Reads a year, a month and a day, and perhaps a time down to milliseconds, with no marks.
std::optional<Date> compact_date(std::string_view digits, std::string_view fraction) {
  const std::size_t size = digits.size();
  if (size == 17 && fraction.empty()) return compact_date(digits.substr(0, 14), digits.substr(14));
  if ((size != 8 && size != 12 && size != 14) || (size != 14 && !fraction.empty()))
    return std::nullopt;
  return parse_date(fmt::format("{}-{}-{} {}{}{}", digits.substr(0, 4), digits.substr(4, 2),
                                digits.substr(6, 2), digits.substr(8), fraction.empty() ? "" : ".",
                                fraction))
      .day_first;
}

/// The number of digits shows the unit. They are ten for the seconds of any time since 2001.
std::optional<Date> unix_time(std::string_view digits, std::string_view fraction) {
  constexpr std::size_t kDigitsOfSeconds = 10;
  constexpr Duration kLatest = kDay * 365 * 80;
  if (digits.size() < kDigitsOfSeconds || digits.size() > 19 || digits.size() % 3 != 1 ||
      digits.front() == '0')
    return std::nullopt;
  const std::optional<Duration> time =
      parse_duration(fmt::format("{}.{}{}0", digits.substr(0, kDigitsOfSeconds),
                                 digits.substr(kDigitsOfSeconds), fraction.substr(0, 6)),
                     TimeUnit::second);
  if (!time || *time > kLatest) return std::nullopt;
  return Date{*time, true, Duration()};
}

}  // namespace

std::optional<Date> date_of_number(std::string_view number) {
  constexpr double kLastSerial = 2'958'466;  // the end of the year 9999
  const std::optional<double> value = parse_number(number);
  if (!value || *value < 0 || number.ends_with('%')) return std::nullopt;
  if (*value < kLastSerial) return date_of_serial(*value);
  // A long number with an exponent has lost its last digits, so it is not accepted.
  Scanner text{number};
  const std::string_view digits = text.take_digits();
  std::string_view fraction = text.take({"."}) ? text.take_digits() : "";
  if (!text.rest.empty()) return std::nullopt;
  fraction = fraction.substr(0, fraction.find_last_not_of('0') + 1);
  const std::optional<Date> compact = compact_date(digits, fraction);
  return compact ? compact : unix_time(digits, fraction);
}

std::optional<std::string> with_date_marks(std::string_view digits) {
  const std::size_t size = digits.size();
  if (size < 6 || size > 8 || !is_digits(digits)) return std::nullopt;
  if (size == 6 || digits.substr(size - 4, 2) == "20") {
    const std::size_t first = size == 7 ? 1 : 2;
    return fmt::format("{}/{}/{}", digits.substr(0, first), digits.substr(first, 2),
                       digits.substr(first + 2));
  }
  if (size != 7 || digits.front() != '1') return std::nullopt;
  return fmt::format("20{}-{}-{}", digits.substr(1, 2), digits.substr(3, 2), digits.substr(5));
}

bool is_usual_placeholder(const Date& date) {
  using std::chrono::January, std::chrono::June, std::chrono::December, std::chrono::year;
  const std::chrono::year_month_day day(std::chrono::sys_days(
      std::chrono::floor<std::chrono::days>(std::chrono::microseconds(date.since_1970.micros()))));
  const std::chrono::month_day in_year = day.month() / day.day();
  if (day.year() <= year(1904) || day.year() >= year(2999)) return true;
  if (in_year != January / 1 && in_year != December / 31) return day == year(2079) / June / 6;
  // With two digits, the year 1900 is read as 2000.
  return day.year() >= year(2049) || day == year(1969) / December / 31 ||
         day == year(1970) / January / 1 ||
         (day == year(2000) / January / 1 && date.since_1970.micros() % kDay.micros() == 0);
}

bool is_null_date(std::string_view text) {
  if (text == "00000000" || text == "99999999" || text == "00000000000000") return true;
  if (text.size() < 3 || text.find_first_not_of("019 ./-:_TZAM") != std::string_view::npos)
    return false;
  const std::size_t mark = text.find_first_of("./-");
  if (mark == std::string_view::npos || std::ranges::count(text, text[mark]) < 2) return false;
  if (text == "00.00.00") return false;  // It is midnight as well.
  std::string digits(text);
  std::erase_if(digits, [](char c) { return c != '1' && c != '9'; });
  const bool is_day_zero =
      (digits == "119" || digits == "191") && text.find("1900") != std::string_view::npos;
  return digits.empty() || is_day_zero || digits == "99999999" ||
         (digits == "999999" && text.size() == 8);
}

}  // namespace takt
