#include <algorithm>
#include <array>
#include <chrono>
#include <utility>

#include "formats/dates.h"
#include "shop/text.h"

namespace takt {
namespace {

/// How each month's name starts in English, German, French, Spanish, Italian, Portuguese and Dutch.
constexpr auto kMonthStarts = std::to_array<std::string_view>(
    {"jan jän ene gen", "feb fév fev", "mar mär mrz maa mrt", "apr avr abr", "may mai mag mei",
     "jun juin giu", "jul juil lug", "aug aoû aou ago", "sep set", "oct okt ott out", "nov",
     "dec dez déc dic"});

/// Words that may appear in a date but do not affect it, between spaces.
constexpr std::string_view kIgnoredWords =
    " mon tue tues wed thu thur thurs fri sat sun monday tuesday wednesday thursday friday "
    "saturday sunday"
    " mo di mi do fr sa so st nd rd th t of at de um 年 月 日 ";

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

int month_named(const std::string& word) {
  for (int month = 1; month <= 12; ++month) {
    const auto starts = split(kMonthStarts.at(month - 1), ' ');
    if (std::ranges::any_of(starts,
                            [&](std::string_view start) { return word.starts_with(start); }))
      return month;
  }
  return 0;
}

/// Parses the part of a date that comes before the time of day.
struct DayParser {
  struct Number {
    int value = 0;
    std::size_t digits = 0;
  };
  std::array<Number, 3> numbers;
  std::size_t count = 0;
  /// The month, if it is written as a name. Otherwise 0.
  int month = 0;
  bool has_dots = false;

  bool read(std::string_view text) {
    constexpr std::string_view kMarks = " ,./-";
    while (!text.empty()) {
      const bool is_number = is_digit(text.front());
      const auto* const end = std::ranges::find_if(text, [&](char c) {
        return is_digit(c) != is_number || kMarks.find(c) != std::string_view::npos;
      });
      const std::string_view token(text.begin(), end);
      has_dots = has_dots || text.front() == '.';
      if (!token.empty() && !(is_number ? add_number(token) : add_word(lower_case(token))))
        return false;
      text.remove_prefix(std::max<std::size_t>(token.size(), 1));
    }
    return count == (month == 0 ? 3 : 2);
  }

  bool add_number(std::string_view digits) {
    if (count == numbers.size() || digits.size() > 4) return false;
    numbers.at(count++) = {static_cast<int>(parse_integer(digits).value_or(0)), digits.size()};
    return true;
  }

  bool add_word(const std::string& word) {
    if (kIgnoredWords.find(' ' + word + ' ') != std::string_view::npos) return true;
    return std::exchange(month, month_named(word)) == 0 && month != 0;
  }
};

std::optional<Date> on_day(Date time, DayParser::Number year, int month, int day) {
  if ((year.digits != 2 && year.digits != 4) || month > 12 || day > 31) return std::nullopt;
  const auto date = std::chrono::year(year.value + (year.digits == 2 ? 2000 : 0)) / month / day;
  if (!date.ok()) return std::nullopt;
  time.since_1970 += kDay * std::chrono::sys_days(date).time_since_epoch().count();
  return time;
}

/// Reads "+01:00", "-0530" or "+01".
std::optional<Duration> parse_offset(std::string text) {
  if (text.size() == 3) text += "00";
  if (text.size() == 5) text.insert(3, 1, ':');
  const auto length = text.size() == 6 ? parse_time_of_day(text.substr(1)) : std::nullopt;
  if (!length || (text.front() != '+' && text.front() != '-')) return std::nullopt;
  return text.front() == '-' ? -*length : *length;
}

/// Parses a time of day, which may be followed by a word such as "pm", or by an offset from UTC.
std::optional<Date> parse_time_and_offset(std::string_view text) {
  std::string digits(text.substr(0, text.find_first_not_of("0123456789:.,")));
  text.remove_prefix(digits.size());
  // Newer systems put a narrow no-break space before "am" and "pm".
  if (text.starts_with("\u202F")) text.remove_prefix(3);
  std::ranges::replace(digits, ',', '.');
  const auto time = parse_time_of_day(digits);
  const std::string rest = lower_case(trim(text));
  if (!time) return std::nullopt;
  if (rest.empty() || rest == "uhr" || rest == "h") return Date{*time, true};
  if (rest == "am" || rest == "pm" || rest == "a.m." || rest == "p.m.") {
    if (*time >= kHour * 13) return std::nullopt;
    return Date{
        *time - kHour * (*time >= kHour * 12 ? 12 : 0) + kHour * (rest.front() == 'p' ? 12 : 0),
        true};
  }
  const auto offset =
      rest == "z" || rest == "utc" || rest == "gmt" ? Duration() : parse_offset(rest);
  return offset ? std::optional(Date{*time, true, offset}) : std::nullopt;
}

}  // namespace

std::optional<Date> DateReadings::in(DateOrder order) const {
  if (order != DateOrder::unknown) return order == DateOrder::day_first ? day_first : month_first;
  if (is_ambiguous()) return std::nullopt;
  return day_first ? day_first : month_first;
}

DateReadings parse_date(std::string_view text) {
  text = trim(text);
  std::optional<Date> time = Date();
  if (std::size_t clock = text.find(':'); clock != std::string_view::npos) {
    while (clock > 0 && is_digit(text[clock - 1])) --clock;
    time = parse_time_and_offset(text.substr(clock));
    text = text.substr(0, clock);
  }
  DayParser day;
  if (!time || !day.read(text)) return {};
  const auto [first, second, third] = day.numbers;
  std::optional<Date> only;
  if (day.month != 0) {
    only = first.digits == 4 ? on_day(*time, first, day.month, second.value)
                             : on_day(*time, second, day.month, first.value);
  } else if (first.digits == 4) {
    only = on_day(*time, first, second.value, third.value);
  } else if (day.has_dots) {
    only = on_day(*time, third, second.value, first.value);
  } else {
    return {on_day(*time, third, second.value, first.value),
            on_day(*time, third, first.value, second.value)};
  }
  return {only, only};
}

}  // namespace takt
