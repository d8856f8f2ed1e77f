#include "formats/date_spellings.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <string>
#include <utility>

#include "formats/date_words.h"
#include "formats/names.h"
#include "formats/scanner.h"
#include "formats/time_spellings.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::size_t kLongestDate = 200;

std::optional<Date> day_of(std::string_view year, int month, int day) {
  if ((year.size() != 2 && year.size() != 4) || month > 12 || day > 31) return std::nullopt;
  const auto date =
      std::chrono::year(value_of_digits(year) + (year.size() == 2 ? 2000 : 0)) / month / day;
  if (!date.ok()) return std::nullopt;
  return Date{kDay * std::chrono::sys_days(date).time_since_epoch().count()};
}

/// From 0 for Monday.
unsigned weekday_of(const Date& day) {
  const std::chrono::sys_days days(std::chrono::days(day.since_1970.micros() / kDay.micros()));
  return std::chrono::weekday(days).iso_encoding() - 1;
}

/// Collects the parts of a date, in whatever order they come.
class DateParser {
 public:
  explicit DateParser(std::string_view folded) : text_{folded} {}

  bool read() {
    while (true) {
      const std::string_view marks = text_.take_any_of(has_day() ? " ,./-:_()@" : " ,./-()'");
      if (text_.rest.empty()) return has_day();
      // A dot between numbers, or after a German "Mo", shows that the day is first.
      has_dots_ = has_dots_ || (marks.starts_with('.') && !has_day() && !follows_long_word_);
      follows_long_word_ = false;
      if (!read_part(marks)) return false;
    }
  }

  WrittenDate result(DateLayout layout) const {
    WrittenDate date = days(layout);
    auto& [day_first, month_first] = date.readings;
    if (date.readings.is_ambiguous() && fits_weekday(*day_first) != fits_weekday(*month_first))
      date.order_by_weekday =
          fits_weekday(*day_first) ? DateOrder::day_first : DateOrder::month_first;
    if (!time_) return date;
    for (std::optional<Date>* reading : {&day_first, &month_first}) {
      if (*reading)
        *reading = Date{(*reading)->since_1970 + time_->since_midnight, true, time_->offset};
    }
    date.has_unclear_zone = time_->has_unclear_zone;
    date.ends_day = time_->since_midnight == kDay;
    return date;
  }

 private:
  bool has_day() const { return count_ == (month_ == 0 ? 3 : 2); }
  bool fits_weekday(const Date& day) const { return (weekdays_ >> weekday_of(day) & 1U) != 0; }

  bool is_at_time(std::string_view marks) const {
    if (time_) return false;
    if (starts_with_half_of_day(text_)) return true;
    Scanner ahead = text_;
    const std::size_t digits = ahead.take_digits().size();
    // In "mar 03/03/2026", the last number is not a time.
    if (digits == 4 && marks.size() == 1 && marks.find_first_of("./-") == 0) return false;
    if (digits == 0 || has_day()) return digits > 0;
    // The time may also come first, or before the year.
    return digits <= 2 && ahead.take({":"}) && (count_ == 0 || marks.ends_with(' '));
  }

  bool read_part(std::string_view marks) {
    if (is_at_time(marks)) return (time_ = take_time(text_)).has_value();
    if (text_.is_at_digit()) return read_number();
    // XML writes a whole day as 2026-03-02Z or 2026-03-02+01:00.
    if (has_day() && !time_ && (text_.rest == "z" || text_.rest.starts_with('+'))) {
      WrittenTime unused;
      take_zone(text_, unused);
      return text_.rest.empty();
    }
    return read_word(text_.take_word());
  }

  bool read_number() {
    const std::string_view digits = text_.take_digits();
    // Eight digits alone are a number, which may be a duration.
    if (count_ == 0 && month_ == 0 && digits.size() == 8 && !text_.rest.empty()) {
      numbers_ = {digits.substr(0, 4), digits.substr(4, 2), digits.substr(6)};
      count_ = numbers_.size();
      return text_.take({"t", " ", "-", "_"}) && text_.is_at_digit();
    }
    if (has_day() || digits.size() > 4) return false;
    if (text_.take({"年", "년"}) && count_ == 0) is_year_first_ = true;
    text_.take({"月", "월", "日", "일", "号"});
    numbers_.at(count_++) = digits;
    return true;
  }

  bool read_word(std::string_view word) {
    follows_long_word_ = word.size() > 2;
    if (is_filler_word(word)) return true;
    if (const unsigned days = weekdays_named(word); days != 0) {
      weekdays_ = days;
      // "WO-26-03-02" is an id, although "wo" is Wednesday in Dutch.
      return count_ > 0 || !Scanner(text_).take({"-"}) || text_.rest.starts_with("-feira");
    }
    // This is November in Polish, but October in Croatian, which puts a dot after the day.
    const int month = word == "listopada" && has_dots_ ? 10 : month_named(word);
    return count_ < 3 && std::exchange(month_, month) == 0 && month != 0;
  }

  WrittenDate days(DateLayout layout) const {
    const auto [first, second, third] = numbers_;
    const int a = value_of_digits(first);
    const int b = value_of_digits(second);
    const auto only = [](std::optional<Date> day, bool has_layout = false) {
      return WrittenDate{.readings = {day, day}, .has_layout = has_layout};
    };
    const bool may_be_year = layout == DateLayout::short_year_first && first.size() == 2;
    if (month_ != 0 && may_be_year && second.size() <= 2)
      return only(day_of(first, month_, b), true);
    if (month_ != 0)
      return only(first.size() == 4 ? day_of(first, month_, b) : day_of(second, month_, a));
    if (first.size() == 4 || is_year_first_) return only(day_of(first, b, value_of_digits(third)));
    if (may_be_year && third.size() <= 2)
      return only(day_of(first, b, value_of_digits(third)), true);
    if (!has_dots_) return {{day_of(third, b, a), day_of(third, a, b)}};
    return layout == DateLayout::dotted_month_first ? only(day_of(third, a, b), true)
                                                    : only(day_of(third, b, a));
  }

  Scanner text_;
  std::array<std::string_view, 3> numbers_;
  std::size_t count_ = 0;
  /// The month, if it is written as a name. Otherwise 0.
  int month_ = 0;
  unsigned weekdays_ = 0;
  bool has_dots_ = false;
  bool follows_long_word_ = false;
  bool is_year_first_ = false;
  std::optional<WrittenTime> time_;
};

/// Reads "2026-03-02", with or without " 14:30" or " 14:30:05". `DateParser` gives the same, but
/// most dates are in this form, and this is several times faster.
std::optional<Date> parse_plain_date(std::string_view text) {
  constexpr std::string_view kShape = "0000-00-00 00:00:00";
  if (text.size() != 10 && text.size() != 16 && text.size() != kShape.size()) return std::nullopt;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char shape = text[i] == 'T' ? ' ' : text[i];
    if ((is_digit(shape) ? '0' : shape) != kShape[i]) return std::nullopt;
  }
  const auto part = [&](std::size_t at) {
    return at < text.size() ? value_of_digits(text.substr(at, 2)) : 0;
  };
  const std::optional<Date> day = day_of(text.substr(0, 4), part(5), part(8));
  if (!day || part(11) > 23 || part(14) > 59 || part(17) > 59) return std::nullopt;
  return Date{day->since_1970 + kHour * part(11) + kMinute * part(14) + kSecond * part(17),
              text.size() > 10};
}

/// Reads what follows "/Date(" in the JSON of .NET and OData: milliseconds since 1970 in UTC.
std::optional<Date> parse_json_date(Scanner text) {
  constexpr std::size_t kMostDigits = 15;
  const bool is_negative = text.take({"-"});
  const std::string_view digits = text.take_digits();
  WrittenTime zone;
  take_zone(text, zone);
  if (digits.empty() || digits.size() > kMostDigits || !text.take({")/", ")\\/"}) ||
      !text.rest.empty())
    return std::nullopt;
  const Duration utc = kMillisecond * (parse_integer(digits).value_or(0) * (is_negative ? -1 : 1));
  const Duration offset = zone.offset.value_or(Duration());
  if (utc.abs() > kLongestTime) return std::nullopt;
  return Date{utc + offset, true, offset};
}

std::optional<Date> monday_of(std::string_view year, std::string_view week) {
  // The first week is the one with 4 January, and the last is the one with 28 December.
  const auto early = day_of(year, 1, 4);
  const auto late = day_of(year, 12, 28);
  const int number = value_of_digits(week);
  if (!early || !late || week.size() > 2 || number == 0) return std::nullopt;
  const Duration monday = early->since_1970 - kDay * weekday_of(*early) + kWeek * (number - 1);
  return monday <= late->since_1970 ? std::optional(Date{monday}) : std::nullopt;
}

/// Reads a day of an ISO week, such as "2026-w10-3".
std::optional<Date> parse_week_day(std::string_view text) {
  if (text.size() != 10 || text.substr(4, 2) != "-w" || text[8] != '-') return std::nullopt;
  std::optional<Date> day = parse_week(text.substr(0, 8));
  if (!day || text[9] < '1' || text[9] > '7') return std::nullopt;
  day->since_1970 += kDay * (text[9] - '1');
  return day;
}

}  // namespace

std::optional<Date> DateReadings::in(DateOrder order) const {
  if (order != DateOrder::unknown) return order == DateOrder::day_first ? day_first : month_first;
  if (is_ambiguous()) return std::nullopt;
  return day_first ? day_first : month_first;
}

WrittenDate parse_written_date(std::string_view text, DateLayout layout) {
  if (text.size() < 5 || text.size() > kLongestDate || is_digits(text)) return {};
  if (const auto plain = parse_plain_date(text)) return {{plain, plain}};
  const std::string folded = fold_digits(text);
  Scanner start{folded};
  const std::optional<Date> special =
      start.take({"/date(", "\\/date("}) ? parse_json_date(start) : parse_week_day(folded);
  if (special) return {{special, special}};
  if (DateParser parser(folded); parser.read()) return parser.result(layout);
  // In the Romance languages, "mar" is Tuesday as well as March.
  if (start.take_word() != "mar") return {};
  const std::string with_weekday = "tue" + std::string(start.rest);
  DateParser parser(with_weekday);
  return parser.read() ? parser.result(layout) : WrittenDate();
}

DateReadings parse_date(std::string_view text) {
  const WrittenDate date = parse_written_date(text);
  return date.has_unclear_zone ? DateReadings() : date.readings;
}

std::optional<Date> parse_week(std::string_view text) {
  constexpr std::string_view kMarks = " ,./-";
  const std::string folded = fold_digits(text.substr(0, kLongestDate));
  Scanner rest{folded};
  std::string_view year = rest.take_digits();
  if (!year.empty() && year.size() != 4) return std::nullopt;
  rest.take_any_of(kMarks);
  if (!is_week_word(rest.take_word())) return std::nullopt;
  rest.take_any_of(kMarks);
  const std::string_view week = rest.take_digits();
  rest.take_any_of(kMarks);
  if (year.empty()) year = rest.take_digits();
  return rest.rest.empty() ? monday_of(year, week) : std::nullopt;
}

std::optional<std::string> with_year(std::string_view text, int year) {
  const std::string folded = fold_digits(text.substr(0, kLongestDate));
  Scanner start{folded};
  const std::string_view word = start.take_word();
  const bool may_be_month_and_year = month_named(word) != 0 && start.take({"-", "/"});
  // "W1" is more likely an id than a week.
  if (may_be_month_and_year || word.size() == 1 ||
      parse_number(folded.ends_with('.') ? "" : folded) || parse_date(folded).is_date() ||
      parse_week(folded))
    return std::nullopt;
  const std::string digits = std::to_string(year);
  std::string whole = folded.ends_with("日") || folded.ends_with("일") ? digits + ' ' + folded
                                                                       : folded + ' ' + digits;
  const bool is_marked = folded.find_first_not_of("0123456789 ,-") != std::string::npos;
  if (!is_marked || (!parse_date(whole).is_date() && !parse_week(whole))) return std::nullopt;
  return whole;
}

}  // namespace takt
