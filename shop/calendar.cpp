#include "shop/calendar.h"

#include <algorithm>
#include <utility>

namespace takt {

Calendar::Calendar(WorkingWeek week, const std::vector<ClockChange>& changes,
                   std::vector<Interval> closures)
    : week_(std::move(week)) {
  for (const auto& [at, ahead] : changes) {
    if (week_.always_open()) break;
    const Duration open = shift_time_until(at);
    periods_.push_back({at, ahead, open, open - week_.open_time_until(at + ahead)});
  }
  std::ranges::sort(closures, {}, &Interval::from);
  for (const auto& [from, to] : closures) {
    if (to <= from) continue;
    if (closures_.empty() || closures_.back().to < from)
      closures_.push_back({from, to, open_time_until(from), {}});
    Closure& last = closures_.back();
    last.to = std::max(last.to, to);
    last.lost = shift_time_until(last.to) - last.open_before;
  }
}

std::vector<ClockChange> Calendar::clock_changes() const {
  std::vector<ClockChange> changes;
  changes.reserve(periods_.size());
  for (const ClockPeriod& period : periods_) changes.push_back({period.from, period.ahead});
  return changes;
}

std::vector<Interval> Calendar::closures() const {
  std::vector<Interval> spans;
  spans.reserve(closures_.size());
  for (const Closure& closure : closures_) spans.push_back({closure.from, closure.to});
  return spans;
}

Time Calendar::next_change(Time time) const {
  const auto closure = closure_from(time);
  if (closure == closures_.end()) return next_shift_change(time);
  if (is_open(time)) return std::min(next_shift_change(time), closure->from);
  const Time first_microsecond_ends = open_time_reaches(open_time_until(time) + Duration(1));
  return first_microsecond_ends == kNever ? kNever : first_microsecond_ends - Duration(1);
}

Duration Calendar::open_time(Interval interval) const {
  if (always_open()) return interval.length();
  return open_time_until(interval.to) - open_time_until(interval.from);
}

Time Calendar::latest_start(Duration work, Time end) const {
  if (always_open() || work == Duration()) return end - work;
  // Find the end of the first microsecond of the work, and step back. This puts the start after any
  // pause, and not before it.
  return open_time_reaches(open_time_until(end) - work + Duration(1)) - Duration(1);
}

Time Calendar::finish(Time from, Duration work) const {
  if (always_open()) return from + work;
  if (work == Duration()) return is_open(from) ? from : next_change(from);
  return open_time_reaches(open_time_until(from) + work);
}

Calendar::ClockPeriods::const_iterator Calendar::first_period_after(Time time) const {
  return std::ranges::upper_bound(periods_, time, {}, &ClockPeriod::from);
}

Time Calendar::next_shift_change(Time time) const {
  for (auto next = first_period_after(time);; time = next++->from) {
    const Duration ahead = period_before(next).ahead;
    const Time edge = week_.next_change(time + ahead) - ahead;
    if (next == periods_.end() || edge < next->from) return edge;
    if (is_in_shift(next->from) != is_in_shift(time)) return next->from;
  }
}

Duration Calendar::shift_time_until(Time time) const {
  if (week_.always_open()) return time.since_zero();
  const ClockPeriod period = period_at(time);
  return week_.open_time_until(time + period.ahead) + period.gained;
}

Time Calendar::shift_time_reaches(Duration total) const {
  if (week_.always_open()) return Time(total);
  const ClockPeriod period =
      period_before(std::ranges::lower_bound(periods_, total, {}, &ClockPeriod::shift_time_before));
  const Time wall_clock = week_.open_time_reaches(total - period.gained);
  return wall_clock == kNever ? kNever : wall_clock - period.ahead;
}

Calendar::Closures::const_iterator Calendar::closure_from(Time time) const {
  return std::ranges::upper_bound(closures_, time, {}, &Closure::to);
}

bool Calendar::is_in_closure(Time time) const {
  const auto closure = closure_from(time);
  return closure != closures_.end() && closure->from <= time;
}

Duration Calendar::open_time_until(Time time) const {
  const auto closure = closure_from(time);
  if (closure != closures_.end() && closure->from <= time) return closure->open_before;
  return shift_time_until(time) - lost_before(closure);
}

Time Calendar::open_time_reaches(Duration total) const {
  return shift_time_reaches(
      total + lost_before(std::ranges::lower_bound(closures_, total, {}, &Closure::open_before)));
}

}  // namespace takt
