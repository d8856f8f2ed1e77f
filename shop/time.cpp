#include "shop/time.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "shop/text.h"

namespace takt {
namespace {

__extension__ using Wide = __int128;

/// A number with this many digits, multiplied by the microseconds of a day, still fits in 128 bits.
constexpr int kMaxDigits = 24;

Wide power_of_ten(int exponent) {
  Wide power = 1;
  for (int i = 0; i < exponent; ++i) power *= 10;
  return power;
}

Wide rounded_ratio(Wide numerator, Wide denominator) {
  return (numerator + denominator / 2) / denominator;
}

/// `digits` times ten to the `exponent`.
struct Decimal {
  Wide digits = 0;
  int exponent = 0;
};

/// Takes an unsigned decimal number off the front of `text`.
std::optional<Decimal> take_decimal(std::string_view& text) {
  Decimal number;
  bool any_digit = false;
  bool past_point = false;
  for (; !text.empty(); text.remove_prefix(1)) {
    const char c = text.front();
    if (c == '.' && !past_point) {
      past_point = true;
      continue;
    }
    if (c < '0' || c > '9') break;
    any_digit = true;
    const bool has_room = number.digits < power_of_ten(kMaxDigits - 1);
    if (has_room) number.digits = number.digits * 10 + (c - '0');
    number.exponent += (has_room ? 0 : 1) - (past_point ? 1 : 0);
  }
  if (!any_digit) return std::nullopt;
  if (text.starts_with('e') || text.starts_with('E')) {
    text.remove_prefix(text.substr(1).starts_with('+') ? 2 : 1);
    std::int16_t shift = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), shift);
    if (error != std::errc()) return std::nullopt;
    text.remove_prefix(end - text.data());
    number.exponent += shift;
  }
  return number;
}

std::optional<Duration> suffix_length(std::string_view suffix) {
  static constexpr auto kSuffixes = std::to_array<std::pair<std::string_view, Duration>>({
      {"us", Duration(1)},
      {"µs", Duration(1)},
      {"ms", kMillisecond},
      {"s", kSecond},
      {"sec", kSecond},
      {"second", kSecond},
      {"seconds", kSecond},
      {"m", kMinute},
      {"min", kMinute},
      {"minute", kMinute},
      {"minutes", kMinute},
      {"h", kHour},
      {"hour", kHour},
      {"hours", kHour},
      {"d", kDay},
      {"day", kDay},
      {"days", kDay},
  });
  for (const auto& [name, length] : kSuffixes) {
    if (name == suffix) return length;
  }
  return std::nullopt;
}

}  // namespace

Duration length_of(TimeUnit unit) {
  return std::array{kSecond, kMinute, kHour, kDay}.at(static_cast<std::size_t>(unit));
}

std::string_view name_of(TimeUnit unit) {
  return std::array{"second", "minute", "hour", "day"}.at(static_cast<std::size_t>(unit));
}

std::optional<Duration> parse_duration(std::string_view text, TimeUnit unit) {
  text = trim(text);
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  const auto number = take_decimal(text);
  if (!number) return std::nullopt;
  const auto scale = text.empty() ? length_of(unit) : suffix_length(trim(text));
  if (!scale) return std::nullopt;

  const Wide limit = kLongestTime.micros();
  Wide micros = number->digits * scale->micros();
  for (int i = 0; i < number->exponent && micros <= limit; ++i) micros *= 10;
  if (number->exponent < 0) {
    micros = rounded_ratio(micros, power_of_ten(std::min(-number->exponent, 37)));
  }
  if (micros > limit) return std::nullopt;
  return Duration(static_cast<std::int64_t>(negative ? -micros : micros));
}

std::string format_duration(Duration length, TimeUnit unit) {
  const std::int64_t scale = length_of(unit).micros();
  const char* sign = length < Duration() ? "-" : "";
  const std::int64_t whole = length.abs().micros() / scale;
  const std::int64_t rest = length.abs().micros() % scale;
  if (rest == 0) return fmt::format("{}{}", sign, whole);
  for (int places = 1;; ++places) {
    const Wide power = power_of_ten(places);
    const Wide fraction = rounded_ratio(rest * power, scale);
    if (rounded_ratio(fraction * scale, power) == rest) {
      return fmt::format("{}{}.{:0{}}", sign, whole, static_cast<std::int64_t>(fraction), places);
    }
  }
}

}  // namespace takt
