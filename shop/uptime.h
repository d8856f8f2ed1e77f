#pragma once

#include <cstddef>
#include <vector>

#include "shop/breakdowns.h"
#include "shop/scenario.h"

namespace takt {

/// The most breakdowns of one machine that are drawn in order to judge a schedule.
inline constexpr std::size_t kMostBreakdowns = 10'000'000;

/// The time in which one machine can work: on shift, and not stopped by a breakdown, a holiday or
/// maintenance. It takes the last two from the plant and not from the calendar that agents use, so
/// that the checker does not rely on that. It draws breakdowns as far as it is asked, and throws
/// `InputError` past `kMostBreakdowns`. The scenario must outlive it.
class Uptime {
 public:
  Uptime(const Scenario& scenario, MachineId machine);

  Duration within(Interval interval) {
    return uptime_until(interval.to) - uptime_until(interval.from);
  }
  /// The latest time at which `work` can start and be over by `end`. It may be before time 0.
  Time latest_start(Duration work, Time end);

 private:
  struct Stop {
    Interval down;
    Duration lost_before;  ///< shift time, to all earlier stops
  };

  Duration uptime_until(Time time);
  /// What the next breakdown or planned stop adds to the time stopped until `after`.
  Interval next_stop(Time after);

  const Scenario* scenario_;
  MachineId machine_;
  Calendar shifts_;                 // without its closures
  std::vector<Interval> closures_;  // those not yet in `stops_`, the earliest last
  Breakdowns breakdowns_;
  Interval breakdown_;       // the first that is not yet in `stops_`
  std::vector<Stop> stops_;  // the last starts after every time that was asked for
};

}  // namespace takt
