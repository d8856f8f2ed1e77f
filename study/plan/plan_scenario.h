#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "planning/methods.h"
#include "sim/simulation.h"

namespace takt {

/// The options of `takt plan`.
struct PlanOptions {
  /// The limits of `tabu` and of `nsga2`, if neither `seconds` nor `params.iterations` is given.
  static constexpr double kDefaultSeconds = 10;
  static constexpr std::int64_t kDefaultGenerations = 1000;

  std::string method{planning::kDefaultMethod};
  std::optional<double> seconds;  ///< A limit on the search, in wall time.
  int threads = 0;                ///< 0 means one per core.
  std::size_t point = 1;          ///< Which point of a Pareto front to take, from 1.
  /// If its `should_stop` returns true, the summary reports that the search was interrupted.
  planning::SolveParams params;
};

/// Returns the method that the options name. It throws `InputError` if there is none, or if they
/// set an option of another method.
const planning::Method& method_of(const PlanOptions& options);

/// Adds to the scenario what `method` needs and it lacks. Call it before `plan_scenario`. It
/// returns notes for the user on what the plan will assume.
std::vector<std::string> prepare_for_planning(Scenario& scenario, const planning::Method& method);

/// Plans all of a scenario's orders, and checks the plan. It throws `InputError` for an unknown
/// method or point, and otherwise as `make_snapshot` and `replay_plan` do.
RunResult plan_scenario(const Scenario& scenario, const PlanOptions& options);

}  // namespace takt
