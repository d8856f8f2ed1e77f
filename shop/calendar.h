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

/// When a machine is on shift: whenever the wall clock shows a time within its working week, except
/// during a closure, such as a holiday or planned maintenance. The default is always.
///
/// Each query takes time logarithmic in the numbers of closures and clock changes.
class Calendar {
 public:
  Calendar() = default;
  /// The changes are in order of time. Closures may be in any order, overlap, and be empty.
  explicit Calendar(WorkingWeek week, const std::vector<ClockChange>& changes = {},
                    std::vector<Interval> closures = {});

  /// Whether it has neither shifts nor closures.
  bool always_open() const { return week_.always_open() && closures_.empty(); }
  const WorkingWeek& week() const { return week_; }
  std::vector<ClockChange> clock_changes() const;
  /// In order of time. None is empty, and no two overlap or touch.
  std::vector<Interval> closures() const;

  bool is_open(Time time) const { return is_in_shift(time) && !is_in_closure(time); }
  /// The first time after `time` at which `is_open` changes, or `kNever`.
  Time next_change(Time time) const;
  /// The time on shift within `interval`.
  Duration open_time(Interval interval) const;
  /// When `work` ends if it starts at `from` or the next shift, and pauses between shifts.
  Time finish(Time from, Duration work) const;
  /// The latest time at which `work` can start and be over by `end`. It may be before time 0.
  Time latest_start(Duration work, Time end) const;

 private:
  /// From one change of the clocks to the next.
  struct ClockPeriod {
    Time from;
    Duration ahead;
    Duration shift_time_before;  ///< from time 0 until `from`
    Duration gained;             ///< shift time that the changes so far have repeated, less skipped
  };
  using ClockPeriods = std::vector<ClockPeriod>;

  struct Closure {
    Time from;
    Time to;
    Duration open_before;  ///< `open_time_until` at any time within it
    Duration lost;         ///< the shift time that it and all earlier closures take away
  };
  using Closures = std::vector<Closure>;

  // The weekly shifts on the wall clock, as if there were no closures.
  ClockPeriods::const_iterator first_period_after(Time time) const;
  ClockPeriod period_before(ClockPeriods::const_iterator next) const {
    return next == periods_.begin() ? ClockPeriod() : next[-1];
  }
  ClockPeriod period_at(Time time) const { return period_before(first_period_after(time)); }
  bool is_in_shift(Time time) const { return week_.is_open(time + period_at(time).ahead); }
  Time next_shift_change(Time time) const;
  Duration shift_time_until(Time time) const;
  /// The first time at which `shift_time_until` is `total`, or `kNever`.
  Time shift_time_reaches(Duration total) const;

  /// The first closure that ends after `time`.
  Closures::const_iterator closure_from(Time time) const;
  bool is_in_closure(Time time) const;
  Duration lost_before(Closures::const_iterator next) const {
    return next == closures_.begin() ? Duration() : next[-1].lost;
  }
  /// Only differences between its values have a meaning.
  Duration open_time_until(Time time) const;
  /// The first time at which `open_time_until` is `total`, or `kNever`.
  Time open_time_reaches(Duration total) const;

  WorkingWeek week_;
  ClockPeriods periods_;
  Closures closures_;
};

}  // namespace takt
