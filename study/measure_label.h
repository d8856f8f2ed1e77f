#pragma once

#include <string>

#include "shop/time.h"

namespace takt {

/// A measure as a manager would name it.
struct FigureWords {
  std::string name;  ///< the measure's own, if it has no plainer one
  std::string unit;  ///< of a difference between two values; it may be empty

  static FigureWords of(const std::string& measure, TimeUnit time_unit);
};

}  // namespace takt
