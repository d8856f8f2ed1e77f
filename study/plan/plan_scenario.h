#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "planning/methods.h"
#include "sim/simulation.h"
#include "study/plan/earlier_plan.h"

namespace takt {

/// The options of `takt plan`.
struct PlanOptions {
  /// The limits of a search and of `nsga2`, if neither `seconds` nor `params.iterations` is given.
  static constexpr double kDefaultSeconds = 10;
  static constexpr std::int64_t kDefaultGenerations = 1000;

  /// If it is empty, the method is the one that suits the other options.
  std::string method;
  planning::Objective objective = planning::Objective::makespan;
  std::optional<double> seconds;  ///< A limit on all the planning, in wall time.
  int threads = 0;                ///< 0 means one per core.
  std::size_t point = 1;          ///< Which point of a Pareto front to take, from 1.
  /// Whether the plan knows the random failures and cancellations that the seed will give.
  bool foresees = false;
  KeepOptions keep;
  /// If its `should_stop` returns true, the summary reports that the search was interrupted.
  planning::SolveParams params;
  /// Receives the best `PlanSummary::value` so far.
  std::function<void(double)> on_progress = [](double) {};
};

/// It throws `InputError` if there is no objective of that name.
planning::Objective objective_named(const std::string& name);

/// Returns the method that the options name or imply. It throws `InputError` if there is none, or
/// if they set an option of another method.
const planning::Method& method_of(const PlanOptions& options);

/// Adds to the scenario what the method needs and it lacks. Call it before `plan_scenario`. It
/// returns notes for the user on what the plan will assume.
std::vector<std::string> prepare_for_planning(Scenario& scenario, const PlanOptions& options);

/// Plans all of a scenario's orders, and checks the plan. It throws `InputError` for an unknown
/// method or point, and otherwise as `make_snapshot`, `EarlierPlan` and `replay_plan` do.
RunResult plan_scenario(const Scenario& scenario, const PlanOptions& options);

}  // namespace takt
