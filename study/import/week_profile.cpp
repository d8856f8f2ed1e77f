#include "study/import/week_profile.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace takt {
namespace {

std::int64_t floor_count(Time time, Duration unit) {
  return time.micros() / unit.micros() - (time.micros() % unit.micros() < 0 ? 1 : 0);
}

std::size_t wrapped(std::int64_t index, std::size_t size) {
  const auto count = static_cast<std::int64_t>(size);
  return static_cast<std::size_t>((index % count + count) % count);
}

/// 1970-01-01 was a Thursday.
std::size_t slot_in_week(std::int64_t slot) {
  return wrapped(slot + static_cast<std::int64_t>(3 * kSlotsPerDay), kSlotsPerWeek);
}

/// The last instant of a period, so that work until 14:00 says nothing of the time after it.
Time last_instant(Interval period) {
  return std::max(period.from, period.to - Duration(1));
}

bool is_within_a_day(Interval period) {
  return period.length() < kHour * 20;
}

/// Whether the periods stop for the night. If they do, all of a period shows the shifts. Otherwise
/// they run through the time off shift, and only their ends do.
bool stop_for_the_night(const std::vector<Interval>& periods) {
  constexpr std::size_t kMinPeriods = 10;
  constexpr std::size_t kMinNightSlots = 16;
  constexpr double kMaxNightShare = 0.05;
  if (periods.size() < kMinPeriods) return false;
  std::array<double, kSlotsPerDay> covered{};
  for (const Interval& period : periods) {
    const std::int64_t first = floor_count(period.from, kShiftSlot);
    const std::int64_t last = std::min<std::int64_t>(floor_count(last_instant(period), kShiftSlot),
                                                     first + std::ssize(covered) - 1);
    for (std::int64_t slot = first; slot <= last; ++slot) ++covered.at(wrapped(slot, kSlotsPerDay));
  }
  const double limit = kMaxNightShare * std::ranges::max(covered);
  std::size_t quiet = 0;
  for (std::size_t slot = 0; slot < 2 * kSlotsPerDay && quiet < kMinNightSlots; ++slot)
    quiet = covered.at(slot % kSlotsPerDay) <= limit ? quiet + 1 : 0;
  return quiet == kMinNightSlots;
}

}  // namespace

WeekProfile::WeekProfile(const MachineActivity& machine) {
  std::vector<double> weights(kSlotsPerWeek);
  const auto add_span = [&](Time first, Time last, double weight) {
    const std::int64_t from = floor_count(first, kShiftSlot);
    const std::int64_t to = floor_count(last, kShiftSlot);
    for (std::int64_t slot = from; slot <= to; ++slot)
      weights[slot_in_week(slot)] += weight / static_cast<double>(to - from + 1);
    for (std::int64_t minute = floor_count(first, kMinute); minute <= floor_count(last, kMinute);
         ++minute)
      minutes_.set(wrapped(minute, minutes_.size()));
  };
  // One period's end is often the next one's start, so each counts half. A whole period shows
  // more than its two ends, and counts double.
  const auto add_instant = [&](Time time) { add_span(time, time, 0.5); };
  const bool are_all_work = stop_for_the_night(machine.periods);
  for (const Interval& period : machine.periods) {
    if (are_all_work && is_within_a_day(period)) {
      add_span(period.from, last_instant(period), 2);
    } else {
      add_instant(period.from);
      add_instant(last_instant(period));
    }
  }
  std::ranges::for_each(machine.instants, add_instant);
  set_slots(weights);
}

void WeekProfile::add(const WeekProfile& other) {
  std::vector<double> weights(kSlotsPerWeek);
  for (const auto& [slot, weight] : slots_) weights[slot] += weight;
  for (const auto& [slot, weight] : other.slots_) weights[slot] += weight;
  set_slots(weights);
  minutes_ |= other.minutes_;
}

void WeekProfile::set_slots(const std::vector<double>& weights) {
  slots_.clear();
  for (std::size_t slot = 0; slot < weights.size(); ++slot) {
    if (weights[slot] > 0) slots_.emplace_back(slot, weights[slot]);
  }
  total_ = std::accumulate(weights.begin(), weights.end(), 0.0);
}

std::vector<double> slot_exposure(Interval observed) {
  const std::int64_t first = floor_count(observed.from, kShiftSlot);
  const auto count = static_cast<std::size_t>(floor_count(observed.to, kShiftSlot) - first + 1);
  const std::size_t whole_weeks = count / kSlotsPerWeek;
  std::vector<double> exposure(kSlotsPerWeek, static_cast<double>(whole_weeks));
  for (std::size_t i = 0; i < count % kSlotsPerWeek; ++i)
    ++exposure[(slot_in_week(first) + i) % kSlotsPerWeek];
  return exposure;
}

}  // namespace takt
