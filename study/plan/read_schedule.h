#pragma once

#include <vector>

#include "planning/solution.h"
#include "shop/schedule.h"

// Finds the tasks of a planning problem in a schedule that a simulation or an earlier plan made.

namespace takt {

/// For each task, the last row of the schedule that has its order and operation, on a machine that
/// can do it. It is null if there is none.
std::vector<const ScheduledOperation*> rows_of_tasks(const planning::Problem& problem,
                                                     const Schedule& schedule);

/// The `not_before` with which a task starts no sooner than its row.
planning::Ticks not_before_of(const planning::Problem& problem, const ScheduledOperation& row);

/// Returns the solution with the branches, machines and sequences of `rows`, as far as the routes
/// allow. A task without a row follows the one before it, on the machine where it ends first, and
/// no sooner than `new_from`. If `keeps_starts` is true, no task starts sooner than its row.
planning::Solution solution_of_rows(const planning::Problem& problem,
                                    const std::vector<const ScheduledOperation*>& rows,
                                    bool keeps_starts, Time new_from = {});

}  // namespace takt
