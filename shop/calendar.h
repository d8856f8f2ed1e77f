#pragma once

#include <vector>

#include "shop/time.h"
#include "shop/working_week.h"

namespace takt {

/// From `at` on, the wall clock is `ahead` of where it would be had it never been changed.
struct ClockChange {
  Time at;
  Duration ahead;
};

/// When a machine is on shift: whenever the wall clock shows a time within its working week. The
/// default is always.
class Calendar {
 public:
  Calendar() = default;
  /// The changes are in order of time.
  explicit Calendar(WorkingWeek week, const std::vector<ClockChange>& changes = {});

  bool always_open() const { return week_.always_open(); }
  const WorkingWeek& week() const { return week_; }
  std::vector<ClockChange> clock_changes() const;

  bool is_open(Time time) const { return week_.is_open(time + era_of(time).ahead); }
  /// The first time after `time` at which a shift starts or ends, or `kNever`.
  Time next_change(Time time) const;
  /// The time on shift within `interval`.
  Duration open_time(Interval interval) const;
  /// When `work` ends if it starts at `from` or the next shift, and pauses between shifts.
  Time finish(Time from, Duration work) const;
  /// The latest time at which `work` can start and be over by `end`. It may be before time 0.
  Time latest_start(Duration work, Time end) const;

 private:
  /// From one change of the clocks to the next.
  struct Era {
    Time from;
    Duration ahead;
    Duration open_before;  ///< from time 0 until `from`
    Duration gained;       ///< time on shift that the changes so far have repeated, less skipped
  };
  using Eras = std::vector<Era>;

  Eras::const_iterator first_after(Time time) const;
  Era before(Eras::const_iterator next) const { return next == eras_.begin() ? Era() : next[-1]; }
  Era era_of(Time time) const { return before(first_after(time)); }
  Duration open_time_until(Time time) const;
  /// The first time at which `open_time_until` is `total`, or `kNever`.
  Time reaches(Duration total) const;

  WorkingWeek week_;
  Eras eras_;
};

}  // namespace takt
