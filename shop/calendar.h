#pragma once

#include <vector>

#include "shop/time.h"
#include "shop/working_week.h"

// A machine's working hours: weekly shifts, changes of the clocks, holidays and maintenance.
namespace takt {

/// A change of the wall clock, such as the start of summer time. From `at` on, the clock is `ahead`
/// of where it would be if it had never been changed.
struct ClockChange {
  Time at;
  Duration ahead;
};

/// Says when a machine is *open*. It is open when the wall clock shows a time within its working
/// week, except during a closure, such as a holiday or planned maintenance. A default calendar is
/// always open.
///
/// It owns its data and never changes, so threads may share it. A query takes logarithmic time in
/// the number of closures and clock changes.
class Calendar {
 public:
  Calendar() = default;
  /// `changes` must be in order of time. `closures` may be in any order, may overlap, and may be
  /// empty intervals.
  explicit Calendar(WorkingWeek week, const std::vector<ClockChange>& changes = {},
                    std::vector<Interval> closures = {});

  /// Returns a copy that is also closed during `more`.
  Calendar with_closures(std::vector<Interval> more) const {
    for (const Interval& closure : closures()) more.push_back(closure);
    return Calendar(week_, clock_changes(), std::move(more));
  }

  /// Whether it has neither shifts nor closures.
  bool always_open() const { return week_.always_open() && closures_.empty(); }
  const WorkingWeek& week() const { return week_; }
  /// Empty if the week is always open, because a change of the clocks then has no effect.
  std::vector<ClockChange> clock_changes() const;
  /// The closures in order of time. None is empty, and no two overlap or touch.
  std::vector<Interval> closures() const;

  bool is_open(Time time) const { return is_in_shift(time) && !is_in_closure(time); }
  /// The first time after `time` at which `is_open` changes, or `kNever`.
  Time next_change(Time time) const;
  /// How much of `interval` is open.
  Duration open_time(Interval interval) const;
  /// When `work` ends, if it starts at the first open time from `from` on, and pauses whenever the
  /// calendar is closed.
  Time finish(Time from, Duration work) const;
  /// The latest time at which `work` can start and still end by `end`. It may be before time 0.
  Time latest_start(Duration work, Time end) const;

 private:
  /// The time from one change of the clocks to the next.
  struct ClockPeriod {
    Time from;
    Duration ahead;
    /// The shift time from time 0 until `from`.
    Duration shift_time_before;
    /// The shift time that the changes so far have repeated, minus the time that they have skipped.
    Duration gained;
  };
  using ClockPeriods = std::vector<ClockPeriod>;

  struct Closure {
    Time from;
    Time to;
    /// The value of `open_time_until` at any time within this closure.
    Duration open_before;
    /// The shift time that this closure and all earlier ones take away.
    Duration lost;
  };
  using Closures = std::vector<Closure>;

  // These functions use only the weekly shifts and the wall clock. They ignore closures.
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
  /// The accumulated open time. Its origin is arbitrary, so only differences have a meaning.
  Duration open_time_until(Time time) const;
  /// The first time at which `open_time_until` is `total`, or `kNever`.
  Time open_time_reaches(Duration total) const;

  WorkingWeek week_;
  ClockPeriods periods_;
  Closures closures_;
};

}  // namespace takt
