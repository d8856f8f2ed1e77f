#pragma once

#include <algorithm>
#include <cmath>

#include "shop/calendar.h"

namespace takt {

/// The time on shift from `from` to `to`, in microseconds. It is negative if `to` comes first.
inline double working_time(const Calendar& shifts, Time from, Time to) {
  return from <= to ? shifts.open_time({from, to}).real() : -shifts.open_time({to, from}).real();
}

/// `time`, moved by so many microseconds on shift, in either direction.
inline Time add_working_time(const Calendar& shifts, Time time, double work) {
  const Duration length = Duration::nearest(std::min(std::abs(work), kLongestTime.real()));
  if (length == Duration()) return time;
  const Time moved = work > 0 ? shifts.finish(time, length) : shifts.latest_start(length, time);
  return std::clamp(moved, Time(), Time(kLongestTime));
}

}  // namespace takt
