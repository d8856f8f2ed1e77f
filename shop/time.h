#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// Exact instants and durations, and their text form. Arithmetic does not check for overflow: the
// readers limit times to `kLongestTime`, which leaves room.
namespace takt {

/// A length of time, in whole microseconds, so that sums are exact. It may be negative.
class Duration {
 public:
  constexpr Duration() = default;
  constexpr explicit Duration(std::int64_t micros) : micros_(micros) {}

  /// Rounds to the nearest microsecond. Halves are rounded away from zero.
  static constexpr Duration nearest(double micros) {
    return Duration(static_cast<std::int64_t>(micros + (micros < 0 ? -0.5 : 0.5)));
  }

  constexpr std::int64_t micros() const { return micros_; }
  /// The number of microseconds, as a double.
  constexpr double real() const { return static_cast<double>(micros_); }
  constexpr Duration scaled(double factor) const { return nearest(real() * factor); }
  constexpr Duration abs() const { return Duration(micros_ < 0 ? -micros_ : micros_); }

  constexpr Duration operator-() const { return Duration(-micros_); }
  constexpr Duration operator+(Duration other) const { return Duration(micros_ + other.micros_); }
  constexpr Duration operator-(Duration other) const { return Duration(micros_ - other.micros_); }
  constexpr Duration operator*(std::int64_t count) const { return Duration(micros_ * count); }
  constexpr Duration operator/(std::int64_t count) const { return Duration(micros_ / count); }
  constexpr double operator/(Duration other) const { return real() / other.real(); }
  constexpr Duration& operator+=(Duration other) { return *this = *this + other; }
  constexpr Duration& operator-=(Duration other) { return *this = *this - other; }
  constexpr auto operator<=>(const Duration&) const = default;

 private:
  std::int64_t micros_ = 0;
};

/// An instant, counted from the scenario's time 0.
class Time {
 public:
  constexpr Time() = default;
  constexpr explicit Time(Duration since_zero) : since_zero_(since_zero) {}

  constexpr Duration since_zero() const { return since_zero_; }
  constexpr std::int64_t micros() const { return since_zero_.micros(); }

  constexpr Time operator+(Duration length) const { return Time(since_zero_ + length); }
  constexpr Time operator-(Duration length) const { return Time(since_zero_ - length); }
  constexpr Duration operator-(Time other) const { return since_zero_ - other.since_zero_; }
  constexpr Time& operator+=(Duration length) { return *this = *this + length; }
  constexpr auto operator<=>(const Time&) const = default;

 private:
  Duration since_zero_;
};

/// The half-open interval of time [from, to).
struct Interval {
  Time from;
  Time to;

  constexpr Duration length() const { return to - from; }
  constexpr bool operator==(const Interval&) const = default;
};

inline constexpr Duration kMillisecond{1000};
inline constexpr Duration kSecond = kMillisecond * 1000;
inline constexpr Duration kMinute = kSecond * 60;
inline constexpr Duration kHour = kMinute * 60;
inline constexpr Duration kDay = kHour * 24;
inline constexpr Duration kWeek = kDay * 7;

/// The limit on any one time in a file, on a product's work and on the length of a run. It is 1/29
/// of the largest 64-bit value, which leaves room for sums.
inline constexpr Duration kLongestTime = kDay * 365 * 10'000;

/// A time later than anything that can happen. Adding `kLongestTime` to it does not overflow. An
/// order with no due date is due at `kNever`.
inline constexpr Time kNever{kLongestTime * 10};

/// The unit of a number that has no suffix, in a scenario and its outputs.
enum class TimeUnit : std::uint8_t { second, minute, hour, day };

Duration length_of(TimeUnit unit);
std::string_view name_of(TimeUnit unit);

/// Parses text such as "12.5" (in `unit`), "1e3", "5ms", "90s" or "2 h", and rounds only below a
/// microsecond. The suffixes are us, ms, s, m or min, h and d, or words such as "hours". It returns
/// nothing for other text, or for a time longer than `kLongestTime`. It accepts negative times, so
/// a caller that does not want them must check.
std::optional<Duration> parse_duration(std::string_view text, TimeUnit unit);

/// The shortest plain decimal in `unit` that `parse_duration` reads back as the same microsecond.
std::string format_duration(Duration length, TimeUnit unit);

inline std::string format_time(Time time, TimeUnit unit) {
  return format_duration(time.since_zero(), unit);
}

/// How to read a date such as 03/04/2026.
enum class DateOrder : std::uint8_t { unknown, day_first, month_first };

}  // namespace takt
