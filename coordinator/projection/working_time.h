#pragma once

#include <algorithm>
#include <cmath>

#include "shop/calendar.h"

// Signed arithmetic in working time, which is counted only during shifts.

namespace takt {

/// The time on shift from `from` to `to`, in microseconds. It is negative if `to` comes first.
inline double working_time(const Calendar& shifts, Time from, Time to) {
  return from <= to ? shifts.open_time({from, to}).real() : -shifts.open_time({to, from}).real();
}

/// Moves `time` by `work` microseconds of working time: forward if positive, backward if negative.
/// A moved time is clamped to the range from 0 to `kLongestTime`.
inline Time add_working_time(const Calendar& shifts, Time time, double work) {
  const Duration length = Duration::nearest(std::min(std::abs(work), kLongestTime.real()));
  if (length == Duration()) return time;
  const Time moved = work > 0 ? shifts.finish(time, length) : shifts.latest_start(length, time);
  return std::clamp(moved, Time(), Time(kLongestTime));
}

}  // namespace takt
