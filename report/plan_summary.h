#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formats/json.h"
#include "shop/scenario.h"

namespace takt {

/// What `takt plan` adds to a summary.
struct PlanSummary {
  struct Point {
    Time makespan;
    double cost = 0;
  };

  std::string method;
  Time makespan;
  Time lower_bound;
  std::int64_t iterations = 0;
  std::optional<double> alpha;  ///< The threshold that `mfisa` used.
  bool interrupted = false;     ///< Whether the search was stopped from outside.
  /// The Pareto front, from the least makespan to the least cost. Only `nsga2` has one.
  std::vector<Point> front;
  std::size_t point = 0;  ///< The index of the point that became the plan.

  /// How far the makespan is above the lower bound, as a share of the bound. It is 0 if the bound
  /// is.
  double gap() const;
  /// The point 10% beyond the front's worst makespan and worst cost. The front must not be empty.
  Point reference() const;
  /// The area that the front dominates, up to the `reference` point, in time units times cost.
  double hypervolume(TimeUnit unit) const;
};

Json plan_json(const PlanSummary& plan, TimeUnit unit);
/// Describes the lower bound, the gap and any front, for a person.
std::string plan_text(const PlanSummary& plan, TimeUnit unit);
/// The text of `front.csv`.
std::string front_csv(const PlanSummary& plan, TimeUnit unit);
/// The text of `front.svg`. The front must not be empty.
std::string front_svg(const PlanSummary& plan, TimeUnit unit);

}  // namespace takt
