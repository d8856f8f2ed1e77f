#pragma once

#include <functional>

#include "planning/solution.h"
#include "shop/random.h"

namespace takt::planning {

/// The best solution that a walk has found, and the number of moves that it tried.
struct WalkResult {
  Solution best;
  std::int64_t moves = 0;
};

/// Runs one tabu search from `start`, without changing which `one_of` branches are used. It ends
/// after `moves` moves, on reaching `target_makespan`, when no move is left, or when `should_stop`
/// returns true. Walks may run on several threads if each has its own `random`.
WalkResult walk(const Problem& problem, const Solution& start, std::int64_t moves,
                Ticks target_makespan, Random& random, const std::function<bool()>& should_stop);

}  // namespace takt::planning
