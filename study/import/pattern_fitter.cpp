#include "study/import/pattern_fitter.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace takt {
namespace {

/// The score that is lost for each period of work off shift. So hours with under a fifteenth of the
/// usual work count as overtime.
constexpr double kOffShiftCost = 15;
/// The cost of a start or an end of a shift on the hour. Less round times cost more.
constexpr double kBoundaryCost = 4;
constexpr double kLessRoundCost = 2.5;
/// The cost of a start or an end of a run of working days.
constexpr double kDayBoundaryCost = 3;
/// The added cost if that is within the working hours, as on a short Friday.
constexpr double kShortDayCost = 7;

double boundary_cost(std::size_t slot) {
  return kBoundaryCost + (slot % 2 == 0 ? 0 : kLessRoundCost) +
         (slot % 4 == 0 ? 0 : kLessRoundCost);
}

/// One of a circle of slots, each of which is to be on or off.
struct CircleSlot {
  double weight = 0;
  double exposure = 0;
  /// The cost if it differs from the slot before it.
  double change_cost = 0;
};

/// The cheapest choice at the given rate of work on shift, by Viterbi's algorithm.
std::vector<bool> cheapest_states(const std::vector<CircleSlot>& slots, double rate) {
  // The busiest slot is on, which cuts the circle into a line.
  const std::size_t first =
      std::ranges::max_element(slots, {}, &CircleSlot::weight) - slots.begin();
  const std::size_t size = slots.size();
  std::vector<std::array<bool, 2>> changes(size + 1);
  double off = HUGE_VAL;
  double on = 0;
  for (std::size_t i = 1; i <= size; ++i) {
    const CircleSlot& slot = slots[(first + i) % size];
    changes[i] = {on + slot.change_cost <= off, off + slot.change_cost < on};
    const double next_off = std::min(off, on + slot.change_cost) + kOffShiftCost * slot.weight;
    on = std::min(on, off + slot.change_cost) + rate * slot.exposure;
    off = next_off;
  }
  std::vector<bool> states(size);
  bool state = true;
  for (std::size_t i = size; i > 0; --i) {
    states[(first + i) % size] = state;
    state = state != changes[i][state ? 1 : 0];
  }
  return states;
}

double rate_on(const std::vector<CircleSlot>& slots, const std::vector<bool>& states) {
  CircleSlot sum;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    sum.weight += states[i] ? slots[i].weight : 0;
    sum.exposure += states[i] ? slots[i].exposure : 0;
  }
  return sum.weight / std::max(sum.exposure, 1.0);
}

/// The rate of work in each slot of the day, as a share of the mean on shift, and at most 1. Work
/// often runs out towards the evening, so one empty evening need not mean a short day.
std::vector<double> relative_rates(const std::vector<CircleSlot>& day,
                                   const std::vector<bool>& hours) {
  const double mean = rate_on(day, hours);
  std::vector<double> rates(kSlotsPerDay);
  for (std::size_t slot = 0; slot < kSlotsPerDay; ++slot) {
    std::vector<bool> nearby(kSlotsPerDay);
    for (std::size_t i = slot + kSlotsPerDay - 2; i <= slot + kSlotsPerDay + 2; ++i)
      nearby[i % kSlotsPerDay] = hours[i % kSlotsPerDay];
    rates[slot] = mean > 0 ? std::min(rate_on(day, nearby) / mean, 1.0) : 1;
  }
  return rates;
}

/// Alternates between estimating the rate and choosing the slots that are on.
std::vector<bool> segment_circle(const std::vector<CircleSlot>& slots) {
  constexpr int kRounds = 4;
  std::vector<bool> states(slots.size(), true);
  for (int round = 0; round < kRounds; ++round) {
    states = cheapest_states(slots, rate_on(slots, states));
  }
  return states;
}

/// Rounded times and quiet hours leave gaps that are no breaks. A gap stays if it is clearly the
/// night, or if it is too long both for the spacing of the times and for the work around it.
void close_chance_gaps(std::vector<bool>& day, const std::vector<CircleSlot>& slots,
                       std::size_t distinct_minutes) {
  constexpr double kMinMissingTimes = 12;
  constexpr double kMinMissingPeriods = 6;
  const auto weight_in_hour = [&](std::size_t first) {
    double weight = 0;
    for (std::size_t slot = first; slot < first + 4; ++slot)
      weight += slots[slot % kSlotsPerDay].weight;
    return weight;
  };
  std::vector<std::pair<std::size_t, std::size_t>> gaps;  // The length, and the first slot.
  for (std::size_t first = 0; first < kSlotsPerDay; ++first) {
    if (day[first] || !day[(first + kSlotsPerDay - 1) % kSlotsPerDay]) continue;
    std::size_t length = 0;
    while (!day[(first + length) % kSlotsPerDay]) ++length;
    gaps.emplace_back(length, first);
  }
  std::ranges::sort(gaps, std::greater());
  const bool has_night = gaps.size() == 1 || (gaps.size() > 1 && gaps[0].first > 2 * gaps[1].first);
  const double times_per_slot = static_cast<double>(distinct_minutes) /
                                static_cast<double>(kSlotsPerDay - (has_night ? gaps[0].first : 0));
  for (std::size_t i = has_night ? 1 : 0; i < gaps.size(); ++i) {
    const auto [length, first] = gaps[i];
    const double periods_per_slot =
        std::min(weight_in_hour(first + kSlotsPerDay - 4), weight_in_hour(first + length)) / 4;
    if (static_cast<double>(length) * times_per_slot >= kMinMissingTimes &&
        static_cast<double>(length) * periods_per_slot >= kMinMissingPeriods)
      continue;
    for (std::size_t slot = first; slot < first + length; ++slot) day[slot % kSlotsPerDay] = true;
  }
}

double cost_of_changes(const std::vector<CircleSlot>& slots, const std::vector<bool>& states) {
  double cost = 0;
  for (std::size_t i = 0; i < slots.size(); ++i)
    cost += states[i] != states[(i + slots.size() - 1) % slots.size()] ? slots[i].change_cost : 0;
  return cost;
}

}  // namespace

/// It first finds the hours of a working day, from all days together, and then the parts of the
/// week in which those hours are worked.
FittedPattern PatternFitter::fit(const WeekProfile& profile) const {
  std::vector<CircleSlot> day(kSlotsPerDay);
  for (std::size_t slot = 0; slot < kSlotsPerWeek; ++slot) {
    day[slot % kSlotsPerDay].exposure += exposure_[slot];
    day[slot % kSlotsPerDay].change_cost = boundary_cost(slot);
  }
  for (const auto& [slot, weight] : profile.slots()) day[slot % kSlotsPerDay].weight += weight;
  std::vector<bool> hours = segment_circle(day);
  close_chance_gaps(hours, day, profile.distinct_minutes());

  const std::vector<double> shape = relative_rates(day, hours);
  // A shop that works around the clock has no other way to stop for the weekend.
  const double short_day_cost =
      std::ranges::count(hours, false) > 0 ? kShortDayCost : kDayBoundaryCost;
  std::vector<CircleSlot> week(kSlotsPerWeek);
  for (std::size_t slot = 0; slot < kSlotsPerWeek; ++slot) {
    const bool is_in_hours = hours[slot % kSlotsPerDay];
    week[slot].exposure = is_in_hours ? exposure_[slot] * shape[slot % kSlotsPerDay] : 0;
    week[slot].change_cost = is_in_hours ? boundary_cost(slot) + short_day_cost : kDayBoundaryCost;
  }
  for (const auto& [slot, weight] : profile.slots())
    week[slot].weight = hours[slot % kSlotsPerDay] ? weight : 0;
  const std::vector<bool> days = segment_circle(week);

  FittedPattern fitted{.complexity = cost_of_changes(day, hours) + cost_of_changes(week, days)};
  for (std::size_t slot = 0; slot < kSlotsPerWeek; ++slot) {
    fitted.pattern[slot] = days[slot] && hours[slot % kSlotsPerDay];
    fitted.exposure += fitted.pattern[slot] ? exposure_[slot] : 0;
  }
  const FittedPattern always{.exposure = std::accumulate(exposure_.begin(), exposure_.end(), 0.0)};
  return fitted.exposure > 0 && score(profile, fitted) - fitted.complexity > score(profile, always)
             ? fitted
             : always;
}

double PatternFitter::score(const WeekProfile& profile, const FittedPattern& fitted) {
  double off_shift = 0;
  for (const auto& [slot, weight] : profile.slots()) off_shift += fitted.pattern[slot] ? 0 : weight;
  return -profile.total() * std::log(fitted.exposure) - kOffShiftCost * off_shift;
}

}  // namespace takt
