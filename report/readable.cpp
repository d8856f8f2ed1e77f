#include "report/readable.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "formats/values.h"

namespace takt {
namespace {

std::string grouped(double value, int decimals) {
  std::string text = fmt::format("{:.{}f}", value, decimals);
  for (std::size_t at = std::min(text.find('.'), text.size()); at > 3; at -= 3) {
    text.insert(at - 3, 1, ',');
  }
  return text;
}

}  // namespace

std::string with_commas(std::int64_t count) {
  return grouped(static_cast<double>(count), 0);
}

std::string count_with_noun(std::int64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

std::string rounded(double value) {
  const bool small = value > 0 && value < 1;
  return grouped(value, small ? 1 - static_cast<int>(std::floor(std::log10(value))) : 1);
}

std::string symbol_of(TimeUnit unit) {
  return std::array{"s", "min", "h", "d"}.at(static_cast<std::size_t>(unit));
}

std::string instant_text(Time time, const Scenario& scenario) {
  const TimeUnit unit = scenario.unit;
  if (!scenario.start) return rounded(time.since_zero() / length_of(unit)) + " " + symbol_of(unit);
  const Duration step = unit == TimeUnit::second ? kSecond : kMinute;
  return format_instant(
      time - Duration((*scenario.start + time.since_zero()).micros() % step.micros()), scenario);
}

ShownUnit ShownUnit::for_time(double time, const Scenario& scenario) {
  constexpr double kMinShown = 2;
  for (const TimeUnit unit : {TimeUnit::day, TimeUnit::hour}) {
    const double length = length_of(unit) / length_of(scenario.unit);
    if (scenario.start && length > 1 && time >= kMinShown * length)
      return {symbol_of(unit), length};
  }
  return {symbol_of(scenario.unit)};
}

}  // namespace takt
