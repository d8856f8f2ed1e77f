#pragma once

#include "planning/solution.h"
#include "sim/simulation.h"

namespace takt {

/// The records that machines would keep if they did exactly as `draft` says, once the checker has
/// passed them. The problem is of `foresee(scenario)`. It throws `InputError` for an operation
/// that can never run, and `std::logic_error` if the checker finds fault.
RunResult enact(const Scenario& scenario, const planning::Problem& problem,
                const planning::Draft& draft);

}  // namespace takt
