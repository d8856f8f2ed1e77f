#pragma once

#include <vector>

#include "shop/time.h"

namespace takt {

/// When a machine is on shift: a pattern that repeats every week. The default is always.
class Calendar {
 public:
  Calendar() = default;

  /// Each shift recurs weekly, before and after the time given. Shifts may overlap, touch and run
  /// past the week's end; none may be empty or longer than a week.
  explicit Calendar(const std::vector<Interval>& shifts);

  bool always_open() const { return week_.empty(); }
  /// The stretches on shift in the week from time 0, in order. Empty if it is always open.
  const std::vector<Interval>& week() const { return week_; }

  bool is_open(Time time) const;
  /// The first time after `time` at which a shift starts or ends, or `kNever`.
  Time next_change(Time time) const;
  /// The time on shift within `interval`.
  Duration open_time(Interval interval) const;
  /// When `work` ends if it starts at `from` or the next shift, and pauses between shifts.
  Time finish(Time from, Duration work) const;

 private:
  Duration open_time_until(Time time) const;

  std::vector<Interval> week_;
  Duration open_each_week_;
};

}  // namespace takt
