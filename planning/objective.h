#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "planning/solution.h"

// What a plan should minimize, and how a solution is measured by that.

namespace takt::planning {

enum class Objective : std::uint8_t { makespan, tardiness, cost };
/// Indexed by `Objective`.
inline constexpr auto kObjectiveNames =
    std::to_array<std::string_view>({"makespan", "tardiness", "cost"});
inline std::string_view name_of(Objective objective) {
  return kObjectiveNames.at(static_cast<std::size_t>(objective));
}

/// When each of the problem's orders ends.
std::vector<Ticks> order_ends(const Problem& problem, const Solution& solution);

/// The sum over the orders of their tardiness, in ticks, times their `late_cost`.
double weighted_tardiness(const Problem& problem, std::span<const Ticks> order_ends);
/// The cost of the rejects that the workers make in `tasks`, which need their times.
double cost_of_rejects(const Problem& problem, std::span<const ScheduledTask> tasks);
/// The weighted sum of earliness, tardiness and rejects (Aribi et al., eq. 5), in time units. It
/// leaves out an order that has no tasks, unless it was entered with running work.
double cost_of(const Problem& problem, const Solution& solution);

/// A solution's measure, where less is better.
struct Score {
  /// The makespan with any running work, the sum of the weighted tardiness, or the sum of the
  /// costs. Times count in ticks.
  double value = 0;
  /// For the makespan, the sum of the weighted tardiness. Otherwise 0.
  double tie_break = 0;

  /// Whether it is no more than `bound` in both fields, apart from rounding.
  bool reaches(const Score& bound) const {
    return value <= bound.value * (1 + 1e-15) + 0.5 &&
           tie_break <= bound.tie_break * (1 + 1e-15) + 0.5;
  }
  auto operator<=>(const Score&) const = default;
};

Score score_of(const Problem& problem, const Solution& solution, Objective objective);

}  // namespace takt::planning
