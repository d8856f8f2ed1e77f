#pragma once

#include "planning/objective.h"

// Lower bounds, which say how far a plan can be from the best one.

namespace takt::planning {

/// Returns a makespan that no solution can beat. It leaves out the work that has begun.
Ticks makespan_bound(const Problem& problem);
/// Returns a sum of weighted tardiness, in ticks, that no solution can beat.
double tardiness_bound(const Problem& problem);
/// Returns a score that no solution can beat in either of its fields.
inline Score bound_of(const Problem& problem, Objective objective) {
  if (objective != Objective::makespan) return {tardiness_bound(problem)};
  Ticks makespan = makespan_bound(problem);
  for (const Problem::OpenOrder& order : problem.orders())
    makespan = std::max(makespan, order.begun_end);
  return {static_cast<double>(makespan), tardiness_bound(problem)};
}

}  // namespace takt::planning
