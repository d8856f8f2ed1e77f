#include "formats/dates.h"

#include <cctz/civil_time.h>
#include <fmt/core.h>

#include <chrono>
#include <cmath>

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

Date date_of_serial(double days) {
  constexpr double kDaysTo1970 = 25'569;
  const Duration since_1970 =
      kMillisecond * std::llround((days - kDaysTo1970) * (kDay / kMillisecond));
  return {since_1970, days != std::floor(days)};
}

std::string format_date(const Date& date) {
  std::string text = format_date(date.since_1970);
  if (!date.has_time) text.resize(text.find(' '));
  if (date.offset)
    text += (*date.offset < Duration() ? '-' : '+') + format_time_of_day(date.offset->abs());
  return text;
}

std::string format_date(Duration since_1970) {
  const auto days =
      std::chrono::floor<std::chrono::days>(std::chrono::microseconds(since_1970.micros()));
  // The standard calendar has a year of 16 bits, which a far forecast would overflow.
  const cctz::civil_day date = cctz::civil_day(1970, 1, 1) + days.count();
  return fmt::format("{:04}-{:02}-{:02} {}", date.year(), date.month(), date.day(),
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
