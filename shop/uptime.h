#pragma once

#include <cstddef>
#include <vector>

#include "shop/breakdowns.h"
#include "shop/scenario.h"

// The checker's own model of when a machine can work. Agents and the simulator use `Availability`.
namespace takt {

/// The limit on the breakdowns of one machine that are drawn to check a schedule.
inline constexpr std::size_t kMaxBreakdowns = 10'000'000;

/// Measures the time in which one machine can work: on shift, and not stopped by a breakdown, a
/// holiday or maintenance. It reads holidays and maintenance from the plant, and not from the
/// calendar that agents use, so that the checker does not depend on that calendar's closures.
///
/// A query draws breakdowns as far ahead as it needs, so only one thread at a time may use it. It
/// throws `InputError` if there are more than `kMaxBreakdowns`. The scenario must outlive it.
class Uptime {
 public:
  Uptime(const Scenario& scenario, MachineId machine);

  /// How much of `interval` the machine can work.
  Duration within(Interval interval) {
    return uptime_until(interval.to) - uptime_until(interval.from);
  }
  /// The latest time at which `work` can start and still end by `end`. It may be before time 0.
  Time latest_start(Duration work, Time end);

 private:
  struct Stop {
    Interval down;
    /// The shift time that all earlier stops took away.
    Duration lost_before;
  };

  Duration uptime_until(Time time);
  /// Takes the next breakdown or closure, and returns the part of it that is later than `after`.
  Interval next_stop(Time after);

  const Scenario* scenario_;
  MachineId machine_;
  /// The machine's calendar without its closures.
  Calendar shifts_;
  /// Those that are not yet in `stops_`, with the earliest last.
  std::vector<Interval> closures_;
  Breakdowns breakdowns_;
  /// The first breakdown that is not yet in `stops_`.
  Interval breakdown_;
  /// In order of time. The last one starts no earlier than any time that was queried.
  std::vector<Stop> stops_;
};

}  // namespace takt
