#include "shop/calendar.h"

#include <algorithm>

namespace takt {
namespace {

constexpr Time kWeekEnd{kWeek};

/// The same moment of the week that starts at time 0.
Time in_first_week(Time time) {
  const std::int64_t rest = time.micros() % kWeek.micros();
  return Time(Duration(rest < 0 ? rest + kWeek.micros() : rest));
}

}  // namespace

Calendar::Calendar(const std::vector<Interval>& shifts) {
  std::vector<Interval> pieces;
  for (const Interval& shift : shifts) {
    const Time from = in_first_week(shift.from);
    const Time to = from + shift.length();
    pieces.push_back({from, std::min(to, kWeekEnd)});
    if (to > kWeekEnd) pieces.push_back({Time(), to - kWeek});
  }
  std::ranges::sort(pieces, {}, &Interval::from);
  for (const Interval& piece : pieces) {
    if (week_.empty() || week_.back().to < piece.from) week_.push_back(piece);
    week_.back().to = std::max(week_.back().to, piece.to);
  }
  for (const Interval& shift : week_) open_each_week_ += shift.length();
  if (open_each_week_ == kWeek) week_.clear();
}

bool Calendar::is_open(Time time) const {
  const Time moment = in_first_week(time);
  return always_open() || std::ranges::any_of(week_, [&](const Interval& shift) {
           return shift.from <= moment && moment < shift.to;
         });
}

Time Calendar::next_change(Time time) const {
  if (always_open()) return kNever;
  const bool open = is_open(time);
  for (Duration week_start = time - in_first_week(time);; week_start += kWeek) {
    for (const Interval& shift : week_) {
      // A shift that runs over the week's end is two pieces, and their seam is no change.
      const Time edge = (open ? shift.to : shift.from) + week_start;
      if (edge > time && is_open(edge) != open) return edge;
    }
  }
}

Duration Calendar::open_time_until(Time time) const {
  const Time moment = in_first_week(time);
  Duration total = open_each_week_ * ((time - moment).micros() / kWeek.micros());
  for (const Interval& shift : week_)
    total += std::clamp(moment, shift.from, shift.to) - shift.from;
  return total;
}

Duration Calendar::open_time(Interval interval) const {
  if (always_open()) return interval.length();
  return open_time_until(interval.to) - open_time_until(interval.from);
}

Time Calendar::finish(Time from, Duration work) const {
  if (always_open()) return from + work;
  if (work == Duration()) return is_open(from) ? from : next_change(from);
  const Duration target = open_time_until(from) + work;
  const std::int64_t weeks = (target.micros() - 1) / open_each_week_.micros();
  if (weeks >= kNever.micros() / kWeek.micros()) return kNever;
  Duration left = target - open_each_week_ * weeks;
  auto shift = week_.begin();
  for (; left > shift->length(); ++shift) left -= shift->length();
  return shift->from + kWeek * weeks + left;
}

}  // namespace takt
