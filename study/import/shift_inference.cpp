#include "study/import/shift_inference.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "formats/dates.h"
#include "study/import/pattern_fitter.h"

namespace takt {
namespace {

/// Machines that work the same shifts. Together they show those shifts better than each alone.
struct ShiftGroup {
  WeekProfile profile;
  FittedPattern fitted;
  std::set<std::size_t> stages;
};

/// The cost of putting a machine into a group that has no machine of its stage.
double stage_cost(const ShiftGroup& group, std::size_t stage) {
  constexpr double kOtherStageCost = 4;
  return group.stages.contains(stage) ? 0 : kOtherStageCost;
}

double net_score(const ShiftGroup& group) {
  return PatternFitter::score(group.profile, group.fitted) - group.fitted.complexity;
}

/// Adds a machine to the group whose score falls least by it, or to a new group.
void add_to_best_group(std::vector<ShiftGroup>& groups, const WeekProfile& profile,
                       std::size_t stage, const PatternFitter& fitter) {
  constexpr std::size_t kMaxGroups = 30;
  constexpr double kNewGroupCost = 9;
  ShiftGroup best{profile, fitter.fit(profile)};
  std::size_t position = groups.size();
  double best_gain = groups.size() < kMaxGroups ? net_score(best) - kNewGroupCost : -HUGE_VAL;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    ShiftGroup joined{groups[i].profile};
    joined.profile.add(profile);
    joined.fitted = fitter.fit(joined.profile);
    const double gain = net_score(joined) - net_score(groups[i]) - stage_cost(groups[i], stage);
    if (gain <= best_gain) continue;
    best = std::move(joined);
    best_gain = gain;
    position = i;
  }
  if (position == groups.size()) groups.emplace_back();
  groups[position].profile = std::move(best.profile);
  groups[position].fitted = best.fitted;
  groups[position].stages.insert(stage);
}

/// Groups the busier machines, from the busiest down. If none is busy, all form one group.
std::vector<ShiftGroup> group_machines(const std::vector<MachineActivity>& machines,
                                       const std::vector<WeekProfile>& profiles,
                                       const PatternFitter& fitter) {
  constexpr double kMinPeriodsToGroup = 12;
  std::vector<std::size_t> order(machines.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t i) { return profiles[i].total(); });
  std::vector<ShiftGroup> groups;
  for (const std::size_t i : order) {
    if (profiles[i].total() < kMinPeriodsToGroup) break;
    add_to_best_group(groups, profiles[i], machines[i].stage, fitter);
  }
  if (groups.empty()) {
    ShiftGroup& all = groups.emplace_back();
    for (const WeekProfile& profile : profiles) all.profile.add(profile);
    all.fitted = fitter.fit(all.profile);
  }
  return groups;
}

/// Writes days from 0 for Monday, in order, as in "mon-wed,sat".
std::string days_text(const std::set<std::size_t>& days) {
  constexpr std::array kNames{"mon", "tue", "wed", "thu", "fri", "sat", "sun"};
  std::string text;
  for (const std::size_t day : days) {
    if (!days.contains(day - 1)) {
      text += fmt::format("{}{}", text.empty() ? "" : ",", kNames.at(day));
    } else if (!days.contains(day + 1)) {
      text += fmt::format("-{}", kNames.at(day));
    }
  }
  return text;
}

}  // namespace

std::vector<WeekPattern> infer_shifts(const std::vector<MachineActivity>& machines,
                                      Interval observed) {
  std::vector<WeekPattern> patterns(machines.size(), ~WeekPattern());
  // Hours are a pattern only if they repeat.
  if (observed.length() < kDay * 2) return patterns;
  const std::vector<WeekProfile> profiles(machines.begin(), machines.end());
  const std::vector<ShiftGroup> groups =
      group_machines(machines, profiles, PatternFitter(observed));
  for (std::size_t i = 0; i < machines.size(); ++i) {
    patterns[i] = std::ranges::max_element(groups, {}, [&](const ShiftGroup& group) {
                    return PatternFitter::score(profiles[i], group.fitted) -
                           stage_cost(group, machines[i].stage);
                  })->fitted.pattern;
  }
  return patterns;
}

std::vector<std::string> shifts_text(const WeekPattern& pattern) {
  // The days on which each pair of a first and an end slot is worked.
  std::map<std::pair<std::size_t, std::size_t>, std::set<std::size_t>> days_by_hours;
  for (std::size_t first = 0; first < kSlotsPerWeek; ++first) {
    if (!pattern[first] || pattern[(first + kSlotsPerWeek - 1) % kSlotsPerWeek]) continue;
    std::size_t end = first;
    while (pattern[end % kSlotsPerWeek]) ++end;
    // A shift may pass midnight, but one of a day or more is written day by day.
    for (std::size_t from = first; from < end;) {
      const std::size_t midnight = from - from % kSlotsPerDay;
      const std::size_t to =
          end - first < kSlotsPerDay ? end : std::min(end, midnight + kSlotsPerDay);
      days_by_hours[{from - midnight, to - midnight}].insert(from % kSlotsPerWeek / kSlotsPerDay);
      from = to;
    }
  }
  const auto time = [](std::size_t slot) {
    return format_time_of_day(
        kShiftSlot * static_cast<std::int64_t>(slot > kSlotsPerDay ? slot - kSlotsPerDay : slot));
  };
  std::vector<std::string> shifts;
  shifts.reserve(days_by_hours.size());
  for (const auto& [hours, days] : days_by_hours)
    shifts.push_back(
        fmt::format("{} {}-{}", days_text(days), time(hours.first), time(hours.second)));
  return shifts;
}

}  // namespace takt
