#pragma once

#include "planning/solution.h"
#include "report/run_recorder.h"

namespace takt {

/// The records that machines would keep if they did exactly as `solution` says, once the checker
/// has passed them. The problem is of `make_snapshot(scenario)`. It throws `InputError` for an
/// operation that can never run, and `std::logic_error` if the checker finds fault.
RunResult replay_plan(const Scenario& scenario, const planning::Problem& problem,
                      const planning::Solution& solution, const HostFigures& host);

}  // namespace takt
