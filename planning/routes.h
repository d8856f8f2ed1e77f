#pragma once

#include <algorithm>
#include <vector>

#include "agents/protocol/route_state.h"
#include "shop/reshape.h"

// Functions on a part's route, which the solvers share.

namespace takt::planning {

/// Returns the route that is left after the `begun` operations. It starts with `next`, unless that
/// is `kNoOperation`.
Reshaped rest_of(const Part& part, const std::vector<OperationIndex>& begun, OperationIndex next);
/// The same, for a job that has come as far as `state`.
Reshaped rest_from(const Part& part, RouteState state, OperationIndex next);

/// Returns the `one_of` or `any_order` step of `route` that has the two operations in different
/// branches, or null if there is none.
const Step* fork_between(const Route& route, OperationIndex one, OperationIndex other);

/// Returns one path from `state` to the end of the route. Of the operations that could come next,
/// it always takes the one with the lowest `rank(operation)`.
template <typename Rank>
std::vector<OperationIndex> path_through(const Part& part, RouteState state, const Rank& rank) {
  std::vector<OperationIndex> path;
  std::vector<OperationIndex> ready;
  for (state.list_ready(part, ready); !ready.empty(); state.list_ready(part, ready)) {
    path.push_back(std::ranges::min(ready, {}, rank));
    state.pass(part, path.back());
    ready.clear();
  }
  return path;
}

}  // namespace takt::planning
