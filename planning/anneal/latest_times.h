#pragma once

#include <vector>

#include "planning/anneal/task_list.h"

namespace takt::planning {

/// For each task that the solution uses, the latest end that makes no order late, or later than it
/// is. Every machine keeps its sequence. If the makespan counts, it stays too. A task in one of
/// the `windows`, or directly before such a task, keeps its end, because a search relies on it.
std::vector<Ticks> latest_ends_of(const CostModel& model, const Solution& solution,
                                  std::span<const Window> windows = {});

/// Returns the solution with the last operations of early orders delayed to their latest ends.
Solution delay_early_orders(const CostModel& model, const Solution& solution);

}  // namespace takt::planning
