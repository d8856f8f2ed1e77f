#pragma once

#include <functional>

#include "planning/anneal/task_list.h"
#include "shop/random.h"

// One searcher's share of a round of annealing.

namespace takt::planning {

/// The temperature falls by the same factor with each move. It is in the unit of `Cost`.
struct Cooling {
  std::int64_t moves = 0;
  double first_temperature = 0;
  double last_temperature = 0;
};

/// Its tasks are those of the list's window, in an order that `ScheduleBuilder` accepts.
struct ChainResult {
  std::int64_t moves = 0;
  std::vector<ScheduledTask> last;
  /// It is empty if no list was better than the first.
  std::vector<ScheduledTask> best;
};

/// Tries random moves on the list, which must not be empty, and keeps each by the Metropolis rule.
ChainResult run_chain(const CostModel& model, TaskList& list, const Cooling& cooling, Random random,
                      const std::function<bool()>& should_stop);

}  // namespace takt::planning
