#pragma once

#include <string>

#include "shop/time.h"

namespace takt {

/// The everyday name and unit of a measure, for sentences and chart titles.
struct MeasureLabel {
  std::string name;  ///< The measure's own name, if it has no plainer one.
  std::string unit;  ///< The unit of a difference between two values. It may be empty.

  static MeasureLabel of(const std::string& measure, TimeUnit time_unit);
};

}  // namespace takt
