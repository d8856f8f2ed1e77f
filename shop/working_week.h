#pragma once

#include <vector>

#include "shop/time.h"

namespace takt {

/// Shifts that repeat every week, on a clock that never changes. The default is always on shift.
class WorkingWeek {
 public:
  WorkingWeek() = default;

  /// Each shift recurs weekly, before and after the time given. Shifts may overlap, touch and run
  /// past the week's end; none may be empty or longer than a week.
  explicit WorkingWeek(const std::vector<Interval>& shifts);

  bool always_open() const { return shifts_.empty(); }
  /// The stretches on shift in the week from time 0, in order. Empty if it is always open.
  const std::vector<Interval>& shifts() const { return shifts_; }

  Duration open_each_week() const { return always_open() ? kWeek : open_each_week_; }

  bool is_open(Time time) const;
  /// The first time after `time` at which a shift starts or ends, or `kNever`.
  Time next_change(Time time) const;

  /// The time on shift from time 0, which is negative before that. Not for one that is always open.
  Duration open_time_until(Time time) const;
  /// The first time at which `open_time_until` is `total`, or `kNever`.
  Time open_time_reaches(Duration total) const;

 private:
  std::vector<Interval> shifts_;
  Duration open_each_week_;
};

}  // namespace takt
