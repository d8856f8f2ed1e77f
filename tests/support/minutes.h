#pragma once

#include <ostream>

#include "shop/time.h"

namespace takt {

constexpr Duration minutes(double count) {
  return kMinute.scaled(count);
}

constexpr Time minute(double count) {
  return Time(minutes(count));
}

// So that a failed expectation shows minutes, not bytes.
inline std::ostream& operator<<(std::ostream& out, Duration length) {
  return out << format_duration(length, TimeUnit::minute) << " min";
}

inline std::ostream& operator<<(std::ostream& out, Time time) {
  return out << time.since_zero();
}

}  // namespace takt
