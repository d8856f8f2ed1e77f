#include "shop/calendar.h"

#include <algorithm>
#include <utility>

namespace takt {

Calendar::Calendar(WorkingWeek week, const std::vector<ClockChange>& changes)
    : week_(std::move(week)) {
  if (always_open()) return;
  for (const auto& [at, ahead] : changes) {
    const Duration open = open_time_until(at);
    eras_.push_back({at, ahead, open, open - week_.open_time_until(at + ahead)});
  }
}

std::vector<ClockChange> Calendar::clock_changes() const {
  std::vector<ClockChange> changes;
  changes.reserve(eras_.size());
  for (const Era& era : eras_) changes.push_back({era.from, era.ahead});
  return changes;
}

Calendar::Eras::const_iterator Calendar::first_after(Time time) const {
  return std::ranges::upper_bound(eras_, time, {}, &Era::from);
}

Time Calendar::next_change(Time time) const {
  for (auto next = first_after(time);; time = next++->from) {
    const Duration ahead = before(next).ahead;
    const Time edge = week_.next_change(time + ahead) - ahead;
    if (next == eras_.end() || edge < next->from) return edge;
    if (is_open(next->from) != is_open(time)) return next->from;
  }
}

Duration Calendar::open_time_until(Time time) const {
  const Era era = era_of(time);
  return week_.open_time_until(time + era.ahead) + era.gained;
}

Duration Calendar::open_time(Interval interval) const {
  if (always_open()) return interval.length();
  return open_time_until(interval.to) - open_time_until(interval.from);
}

Time Calendar::latest_start(Duration work, Time end) const {
  if (always_open() || work == Duration()) return end - work;
  // The first microsecond of the work ends at the first time that has so much open time behind it.
  return reaches(open_time_until(end) - work + Duration(1)) - Duration(1);
}

Time Calendar::finish(Time from, Duration work) const {
  if (always_open()) return from + work;
  if (work == Duration()) return is_open(from) ? from : next_change(from);
  return reaches(open_time_until(from) + work);
}

Time Calendar::reaches(Duration total) const {
  const Era era = before(std::ranges::lower_bound(eras_, total, {}, &Era::open_before));
  const Time shown = week_.reaches(total - era.gained);
  return shown == kNever ? kNever : shown - era.ahead;
}

}  // namespace takt
