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

  struct Rule {
    std::string name;
    double value = 0;
  };
  /// Numbers of operations, against the schedule of `--keep`.
  struct Changes {
    std::int64_t unchanged = 0;
    std::int64_t moved = 0;
    std::int64_t added = 0;
    std::int64_t moved_to_other_machine = 0;  ///< Among the moved.
    std::int64_t frozen = 0;                  ///< Among the unchanged.
    /// Among the moved: they began in the frozen time, but the scenario no longer allows their
    /// times.
    std::int64_t frozen_but_moved = 0;
  };

  std::string method;
  std::string objective = "makespan";
  /// The makespan, the mean weighted tardiness or the mean cost of all planned orders. Times are in
  /// the scenario's unit, here and in the next two fields.
  double value = 0;
  double lower_bound = 0;
  /// It is empty if no rule was simulated to its end.
  std::optional<Rule> best_rule;
  std::size_t rules = 0;  ///< How many were.
  std::optional<Changes> changes;
  std::int64_t iterations = 0;
  std::optional<double> alpha;  ///< The threshold that `mfisa` used.
  bool interrupted = false;     ///< Whether the search was stopped from outside.
  /// The Pareto front, from the least makespan to the least cost. Only `nsga2` has one.
  std::vector<Point> front;
  std::size_t point = 0;  ///< The index of the point that became the plan.

  /// How far the value is above the lower bound, as a share of the bound. It is empty if only the
  /// bound is 0.
  std::optional<double> gap() const;
  /// How far the value is below the best rule's, as a share of that. It is empty without a rule, or
  /// if only the rule's value is 0.
  std::optional<double> gain() const;
  /// The point 10% beyond the front's worst makespan and worst cost. The front must not be empty.
  Point reference() const;
  /// The area that the front dominates, up to the `reference` point, in time units times cost.
  double hypervolume(TimeUnit unit) const;
};

Json plan_json(const PlanSummary& plan, TimeUnit unit);
/// An objective's measure in words, such as "mean cost".
std::string measure_words(std::string_view objective);
/// A value of that measure, for a person.
std::string value_text(std::string_view objective, double value, const Scenario& scenario);
/// Sentences on how good the plan is, and on what it changed. Each ends with a new line.
std::string plan_verdict(const PlanSummary& plan, const Scenario& scenario);
/// The verdict, and any front.
std::string plan_text(const PlanSummary& plan, const Scenario& scenario);
/// The text of `front.csv`.
std::string front_csv(const PlanSummary& plan, TimeUnit unit);
/// The text of `front.svg`. The front must not be empty.
std::string front_svg(const PlanSummary& plan, TimeUnit unit);

}  // namespace takt
