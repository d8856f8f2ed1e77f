#include "shop/work_time.h"

namespace takt {

std::span<const Interval> Availability::stops_from(Time time) const {
  return {std::ranges::upper_bound(stops_, time, {}, &Interval::to), stops_.end()};
}

Availability::State Availability::state_at(Time time) const {
  if (!shifts_->is_open(time)) return State::off_shift;
  const std::span<const Interval> stops = stops_from(time);
  return !stops.empty() && stops.front().from <= time ? State::stopped : State::up;
}

Time Availability::next_change(Time time) const {
  const Time shift_change = shifts_->next_change(time);
  const std::span<const Interval> stops = stops_from(time);
  if (stops.empty()) return shift_change;
  return std::min(shift_change, stops.front().from <= time ? stops.front().to : stops.front().from);
}

Time Availability::finish_with_pauses(Time from, Duration work) const {
  Time now = std::min(from, kNever);
  Duration left = work;
  for (const Interval& stop : stops_from(now)) {
    const Time end = std::min(shifts_->finish(now, left), kNever);
    if (end < stop.from || (end == stop.from && work > Duration())) return end;
    if (now < stop.from) left -= shifts_->open_time({now, stop.from});
    now = stop.to;
  }
  return std::min(shifts_->finish(now, left), kNever);
}

}  // namespace takt
