#include "planning/open_periods.h"

namespace takt::planning {

OpenPeriods::OpenPeriods(const Availability& availability, Interval span, std::size_t max_periods)
    : exact_(availability), origin_(span.from.micros()) {
  constexpr std::size_t kSlotsPerPeriod = 16;
  Ticks open = 0;
  Time horizon = span.from;
  while (!availability.never_pauses() && horizon < span.to && periods_.size() < max_periods) {
    const Time next = std::min(availability.next_change(horizon), span.to);
    if (availability.state_at(horizon) == Availability::State::up) {
      periods_.push_back({horizon.micros(), next.micros(), open});
      open += (next - horizon).micros();
    }
    horizon = next;
  }
  periods_.push_back({horizon.micros(), INT64_MAX, open});
  const Ticks length = horizon.micros() - origin_;
  if (open > 0) open_share_ = static_cast<double>(open) / static_cast<double>(length);

  while (static_cast<std::size_t>(length) >> shift_ > kSlotsPerPeriod * periods_.size()) ++shift_;
  std::uint32_t period = 0;
  for (Ticks start = origin_; start <= horizon.micros(); start += Ticks{1} << shift_) {
    while (periods_[period].to <= start) ++period;
    slots_.push_back(period);
  }
}

Ticks OpenPeriods::latest_start(Ticks work, Ticks end) const {
  if (work == 0 || end <= origin_) return end - work;
  const Period* period = period_from(end);
  const Ticks before = open_until(end) - work;
  if (before < 0) return origin_ + before;
  while (period->open_before > before) --period;
  return period->from + before - period->open_before;
}

}  // namespace takt::planning
