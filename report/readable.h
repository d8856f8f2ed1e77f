#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "shop/scenario.h"

// Numbers and times as a person reads them, whatever the locale.

namespace takt {

/// With commas between thousands.
std::string with_commas(std::int64_t count);
/// As "1 order" or "1,200 orders".
std::string count_with_noun(std::int64_t count, std::string_view noun);
/// To one decimal, or to two figures if it is below 1, so that little never reads as nothing.
std::string rounded(double value);

/// "s", "min", "h" or "d".
std::string symbol_of(TimeUnit unit);

/// A unit in which to show lengths of time.
struct ShownUnit {
  std::string symbol;
  double length = 1;  ///< in the scenario's unit

  /// The scenario's own. In a shop with dates, a `time` of many minutes is shown in hours or days.
  static ShownUnit for_time(double time, const Scenario& scenario);
  std::string number(double time) const { return rounded(time / length); }
  std::string text(double time) const { return number(time) + " " + symbol; }
};

}  // namespace takt
