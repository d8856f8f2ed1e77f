#pragma once

#include <string>

#include "shop/time.h"

namespace takt {

/// A measure as a manager would name it.
struct MeasureLabel {
  std::string name;  ///< the measure's own, if it has no plainer one
  std::string unit;  ///< of a difference between two values; it may be empty

  static MeasureLabel of(const std::string& measure, TimeUnit time_unit);
};

}  // namespace takt
