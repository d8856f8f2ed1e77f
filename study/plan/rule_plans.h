#pragma once

#include <functional>
#include <string>
#include <vector>

#include "planning/objective.h"
#include "shop/scenario.h"

// Simulates the shop under rules, to give a search its start and a plan its baseline.

namespace takt {

/// What one rule makes of a planning problem's orders.
struct RulePlan {
  /// A dispatch rule's name, a goal's name, or "policy" for the scenario's own.
  std::string rule;
  Schedule schedule;
  /// With the times of `schedule`.
  planning::Solution solution;
};

struct RuleLimits {
  int threads = 0;
  /// Once it returns true, all simulations end but those of `fifo` and `edd`.
  std::function<bool()> has_no_time;
  /// Once it returns true, they all end.
  std::function<bool()> is_interrupted;
};

/// Returns the plans of the rules that finished, the most promising first. A larger problem gets
/// fewer rules. The simulations have no variation, rework or network delay, as a plan has none.
/// `problem` must come from `make_snapshot(scenario)`.
std::vector<RulePlan> plan_by_rules(const Scenario& scenario, const planning::Problem& problem,
                                    planning::Objective objective, const RuleLimits& limits);

}  // namespace takt
