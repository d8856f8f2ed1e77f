#pragma once

#include "shop/calendar.h"
#include "shop/time.h"

namespace takt {

/// Measures how long a machine has worked on its running job. It leaves out the time off shift, and
/// the time for which it is paused.
struct OperationTimer {
  /// A shorter delay is never an overrun, so that latency does not count against short operations.
  static constexpr Duration kMinOverrun = kSecond * 10;

  Duration worked;      ///< The working time before `since`.
  Time since = kNever;  ///< It is `kNever` while the timer is paused.

  bool is_running() const { return since != kNever; }
  Duration elapsed(Time now, const Calendar& shifts) const {
    return worked + (now > since ? shifts.open_time({since, now}) : Duration());
  }
  void set_running(bool running, Time now, const Calendar& shifts) {
    *this = {elapsed(now, shifts), running ? now : kNever};
  }

  static bool is_overrun(Duration elapsed, Duration expected, double factor) {
    return elapsed > expected + kMinOverrun && elapsed.real() > expected.real() * factor;
  }
};

}  // namespace takt
