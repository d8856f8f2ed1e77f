#pragma once

#include "planning/snapshot.h"
#include "shop/scenario.h"

// Turns a scenario into the input of the solvers.

namespace takt {

inline constexpr std::size_t kMaxPlannedOperations = 1'000'000;

/// Returns the shop at time 0, with full knowledge of the future: every order that is never
/// cancelled, every breakdown, and processing times at the mean of their variation. Orders are
/// numbered by arrival. A running operation has begun, and its machine is free when it ends. It
/// throws `InputError` if the arrivals never end, or if there are too many operations or
/// breakdowns.
Snapshot make_snapshot(const Scenario& scenario);

/// Returns the shop as a plan sees it: with the mean of each variation, and without rework.
Scenario without_variation(Scenario scenario);

/// When the last of the operations that were already running ends, or time 0 if there is none. They
/// are no tasks of the solvers, so no solution's makespan includes them.
Time end_of_running_work(const Snapshot& shop);

/// Adds the due dates, costs and workers of Aribi et al., section 6, so that there is a cost to
/// trade against the makespan. It changes nothing and returns false if the scenario has `arrivals`,
/// a due date or a worker.
bool add_costs_if_none(Scenario& scenario);

}  // namespace takt
