#include "shop/working_week.h"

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

WorkingWeek::WorkingWeek(const std::vector<Interval>& shifts) {
  std::vector<Interval> pieces;
  for (const Interval& shift : shifts) {
    const Time from = in_first_week(shift.from);
    const Time to = from + shift.length();
    pieces.push_back({from, std::min(to, kWeekEnd)});
    if (to > kWeekEnd) pieces.push_back({Time(), to - kWeek});
  }
  std::ranges::sort(pieces, {}, &Interval::from);
  for (const Interval& piece : pieces) {
    if (shifts_.empty() || shifts_.back().to < piece.from) shifts_.push_back(piece);
    shifts_.back().to = std::max(shifts_.back().to, piece.to);
  }
  for (const Interval& shift : shifts_) open_each_week_ += shift.length();
  if (open_each_week_ == kWeek) shifts_.clear();
}

bool WorkingWeek::is_open(Time time) const {
  const Time moment = in_first_week(time);
  return always_open() || std::ranges::any_of(shifts_, [&](const Interval& shift) {
           return shift.from <= moment && moment < shift.to;
         });
}

Time WorkingWeek::next_change(Time time) const {
  if (always_open()) return kNever;
  const bool open = is_open(time);
  for (Duration week_start = time - in_first_week(time);; week_start += kWeek) {
    for (const Interval& shift : shifts_) {
      // A shift that runs past the end of the week is stored as two pieces. Nothing changes where
      // they meet.
      const Time edge = (open ? shift.to : shift.from) + week_start;
      if (edge > time && is_open(edge) != open) return edge;
    }
  }
}

Duration WorkingWeek::open_time_until(Time time) const {
  const Time moment = in_first_week(time);
  Duration total = open_each_week_ * ((time - moment).micros() / kWeek.micros());
  for (const Interval& shift : shifts_)
    total += std::clamp(moment, shift.from, shift.to) - shift.from;
  return total;
}

Time WorkingWeek::open_time_reaches(Duration total) const {
  std::int64_t weeks = total.micros() / open_each_week_.micros();
  if (open_each_week_ * weeks >= total) --weeks;
  if (weeks >= kNever.micros() / kWeek.micros()) return kNever;
  Duration left = total - open_each_week_ * weeks;
  auto shift = shifts_.begin();
  for (; left > shift->length(); ++shift) left -= shift->length();
  return shift->from + kWeek * weeks + left;
}

}  // namespace takt
