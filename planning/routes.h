#pragma once

#include <algorithm>
#include <vector>

#include "agents/protocol/route_state.h"

namespace takt::planning {

/// A part made from another, whose operations are numbered afresh.
struct Reshaped {
  Part part;
  std::vector<OperationIndex> sources;  ///< each operation's number in the other
};

/// What is left of the route after `begun`. It starts with `next`, unless that is `kNoOperation`.
Reshaped rest_of(const Part& part, const std::vector<OperationIndex>& begun, OperationIndex next);

/// The route from its end to its start.
Reshaped mirror_of(const Part& part);

/// The `one_of` or `any_order` that has the two operations in different branches, or null.
const Step* fork_between(const Route& route, OperationIndex one, OperationIndex other);

/// One way through the route: of the operations that could come next, always the one of least
/// `rank(operation)`.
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
