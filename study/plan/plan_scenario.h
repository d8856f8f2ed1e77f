#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "planning/methods.h"
#include "sim/simulation.h"

namespace takt {

struct PlanOptions {
  static constexpr double kDefaultSeconds = 10;
  static constexpr std::int64_t kDefaultGenerations = 1000;

  std::string method{planning::kDefaultMethod};
  std::optional<double> seconds;
  int threads = 0;               ///< 0 is one a core
  std::size_t point = 1;         ///< of a front
  planning::SolveParams params;  ///< its `should_stop` is an interruption
};

/// Adds to the scenario what `method` needs and it lacks. Call it before `plan_scenario`. It
/// returns notes for the user on what the plan will assume.
std::vector<std::string> prepare_for_planning(Scenario& scenario, const planning::Method& method);

/// Plans all of a scenario's orders, and checks the plan. It throws as `make_snapshot` and
/// `replay_plan` do.
RunResult plan_scenario(const Scenario& scenario, const PlanOptions& options);

}  // namespace takt
