#pragma once

#include <vector>

#include "shop/time.h"

// Weekly shifts. `Calendar` adds closures and changes of the clocks to them.
namespace takt {

/// Shifts that repeat every week, on a clock that is never changed. A default week is always open.
/// The object never changes, so threads may share it.
class WorkingWeek {
 public:
  WorkingWeek() = default;

  /// Each shift repeats weekly, both before and after the given interval. Shifts may overlap,
  /// touch, and run past the end of the week. None may be empty or longer than a week.
  explicit WorkingWeek(const std::vector<Interval>& shifts);

  bool always_open() const { return shifts_.empty(); }
  /// The merged shifts of the week that starts at time 0, in order. Empty if it is always open.
  const std::vector<Interval>& shifts() const { return shifts_; }

  Duration open_each_week() const { return always_open() ? kWeek : open_each_week_; }

  bool is_open(Time time) const;
  /// The first time after `time` at which a shift starts or ends, or `kNever`.
  Time next_change(Time time) const;

  /// The time on shift from time 0 until `time`. It is negative before time 0. The week must not be
  /// always open.
  Duration open_time_until(Time time) const;
  /// The first time at which `open_time_until` is `total`, or `kNever`. The week must not be always
  /// open.
  Time open_time_reaches(Duration total) const;

 private:
  std::vector<Interval> shifts_;
  Duration open_each_week_;
};

}  // namespace takt
