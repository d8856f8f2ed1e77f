#include "shop/formats/dates.h"

#include <fmt/core.h>

#include <chrono>

#include "shop/text.h"

namespace takt {
namespace {

/// Whether `text` is `pattern` with a digit for each 0.
bool has_shape(std::string_view text, std::string_view pattern) {
  if (text.size() != pattern.size()) return false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool digit = text[i] >= '0' && text[i] <= '9';
    if ((digit ? '0' : text[i]) != pattern[i]) return false;
  }
  return true;
}

int number_at(std::string_view text, std::size_t first, std::size_t length) {
  return static_cast<int>(parse_integer(text.substr(first, length)).value_or(0));
}

}  // namespace

std::optional<Date> parse_date(std::string_view text) {
  text = trim(text);
  if (!has_shape(text.substr(0, 10), "0000-00-00")) return std::nullopt;
  const auto date =
      std::chrono::year(number_at(text, 0, 4)) / number_at(text, 5, 2) / number_at(text, 8, 2);
  if (!date.ok()) return std::nullopt;
  const Duration midnight = kDay * std::chrono::sys_days(date).time_since_epoch().count();
  if (text.size() == 10) return Date{midnight, false};

  const auto time = parse_time_of_day(text.substr(11));
  if (!time || (text[10] != ' ' && text[10] != 'T')) return std::nullopt;
  return Date{midnight + *time, true};
}

std::string format_date(Duration since_1970) {
  const auto days =
      std::chrono::floor<std::chrono::days>(std::chrono::microseconds(since_1970.micros()));
  const std::chrono::year_month_day date{std::chrono::sys_days(days)};
  return fmt::format("{:04}-{:02}-{:02} {}", static_cast<int>(date.year()),
                     static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()),
                     format_time_of_day(since_1970 - kDay * days.count()));
}

std::optional<Duration> parse_time_of_day(std::string_view text) {
  std::string padded(trim(text));
  if (padded.find(':') == 1) padded.insert(0, 1, '0');
  if (padded.size() == 5) padded += ":00";
  const std::string_view longest = "00:00:00.000000000";
  if (padded.size() < 8 || !has_shape(padded, longest.substr(0, padded.size())))
    return std::nullopt;

  const int minutes = number_at(padded, 3, 2);
  const Duration seconds = parse_duration(padded.substr(6), TimeUnit::second).value_or(kMinute);
  const Duration time = kHour * number_at(padded, 0, 2) + kMinute * minutes + seconds;
  if (minutes > 59 || seconds >= kMinute || time > kDay) return std::nullopt;
  return time;
}

std::string format_time_of_day(Duration since_midnight) {
  const std::int64_t minutes = since_midnight.micros() / kMinute.micros();
  const Duration seconds = since_midnight - kMinute * minutes;
  std::string text = fmt::format("{:02}:{:02}", minutes / 60, minutes % 60);
  if (seconds == Duration()) return text;
  return text + (seconds < kSecond * 10 ? ":0" : ":") + format_duration(seconds, TimeUnit::second);
}

}  // namespace takt
