#pragma once

#include <functional>
#include <memory>

#include "embed/running_objective.h"
#include "embed/supplied_rules.h"
#include "sim/simulation.h"

namespace takt::embed {

using Simulator = std::function<RunResult(const Scenario&, const RunOptions&)>;

/// Runs `simulator`, or else `simulate`, with the supplied rules in place of those that the
/// scenario names. It calls them on this thread, and the result keeps no reference to them. Any
/// `objective` is told of each order. It throws whatever a rule or the simulator throws.
RunResult simulate_with(const std::shared_ptr<const Scenario>& scenario, SuppliedRules rules,
                        RunOptions options, const Simulator& simulator = {},
                        RunningObjective* objective = nullptr);

}  // namespace takt::embed
