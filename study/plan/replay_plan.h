#pragma once

#include "planning/solution.h"
#include "report/run_recorder.h"

namespace takt {

/// Runs simulated machines exactly as `solution` says, checks their schedule, and returns the
/// result. `problem` must come from `make_snapshot(scenario)`. It throws `InputError` for an
/// operation that can never run, and `std::logic_error` if the schedule checker finds a violation.
RunResult replay_plan(const Scenario& scenario, const planning::Problem& problem,
                      const planning::Solution& solution, const HostFigures& host);

}  // namespace takt
