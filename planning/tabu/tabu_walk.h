#pragma once

#include <functional>

#include "planning/solution.h"
#include "shop/random.h"

namespace takt::planning {

struct WalkResult {
  Solution best;
  std::int64_t moves = 0;
};

/// Tabu search from `start`, which keeps its choices of `one_of`. It ends after `moves`, at a
/// makespan of `target_makespan`, or when it `should_stop`.
WalkResult walk(const Problem& problem, const Solution& start, std::int64_t moves,
                Ticks target_makespan, Random& random, const std::function<bool()>& should_stop);

}  // namespace takt::planning
