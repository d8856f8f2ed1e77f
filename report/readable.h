#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "shop/scenario.h"

// Formats numbers and times for a person. The results do not depend on the locale.

namespace takt {

/// Writes a count with commas between thousands.
std::string with_commas(std::int64_t count);
/// Returns text such as "1 order" or "1,200 orders".
std::string count_with_noun(std::int64_t count, std::string_view noun);
/// Rounds to one decimal. A positive value below 1 keeps two significant digits, so that it is
/// never shown as zero.
std::string rounded(double value);

/// "s", "min", "h" or "d".
std::string symbol_of(TimeUnit unit);

/// A date to the minute, or to the second if that is the scenario's unit. Without a `start`, it is
/// a rounded number with its unit.
std::string instant_text(Time time, const Scenario& scenario);

/// A unit in which to show lengths of time.
struct ShownUnit {
  std::string symbol;
  double length = 1;  ///< Its length in the scenario's unit.

  /// Chooses a unit for `time`, which is in the scenario's unit. If the scenario has a `start`, a
  /// long time is shown in hours or days. Otherwise, the scenario's own unit is used.
  static ShownUnit for_time(double time, const Scenario& scenario);
  std::string number(double time) const { return rounded(time / length); }
  std::string text(double time) const { return number(time) + " " + symbol; }
};

}  // namespace takt
