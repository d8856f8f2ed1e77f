#pragma once

#include <algorithm>
#include <cstring>
#include <vector>

#include "agents/protocol/route_state.h"

// Searches in a route that has branches. `marks` are those of a `RouteState` for that route.

namespace takt {

inline OperationIndex first_of(const Route& route) {
  return route.front().first;
}

inline OperationIndex end_of(const Route& route) {
  return route.back().end;
}

/// The route must contain the operation.
inline const Step& step_with(const Route& route, OperationIndex operation) {
  return *std::ranges::upper_bound(route, operation, {}, &Step::end);
}

/// The step must have branches, and contain the operation.
inline const Route& branch_with(const Step& step, OperationIndex operation) {
  return *std::ranges::upper_bound(step.branches, operation, {}, end_of);
}

/// The position of the first open mark in [from, end), or `kNoOperation`.
inline OperationIndex first_open(const std::vector<RouteState::Mark>& marks, OperationIndex from,
                                 OperationIndex end) {
  if (from >= end) return kNoOperation;
  if (marks[from] == RouteState::Mark::open) return from;
  const auto* found = static_cast<const RouteState::Mark*>(
      std::memchr(&marks[from], static_cast<int>(RouteState::Mark::open), end - from));
  return found == nullptr ? kNoOperation : static_cast<OperationIndex>(found - marks.data());
}

/// Visits the operations of the route that could come next, in order.
template <typename Visit>
void each_ready(const Route& route, const std::vector<RouteState::Mark>& marks,
                const Visit& visit) {
  const OperationIndex first = first_open(marks, first_of(route), end_of(route));
  if (first == kNoOperation) return;
  const Step& step = step_with(route, first);
  if (step.branches.empty()) visit(first);
  for (OperationIndex next = first; !step.branches.empty() && next != kNoOperation;) {
    const Route& branch = branch_with(step, next);
    each_ready(branch, marks, visit);
    next = first_open(marks, end_of(branch), step.end);
  }
}

/// Sums the open work of a route, as if the operation `assumed` had been chosen and finished. With
/// `kNoOperation`, it assumes nothing. Each sum passes over all the operations.
class RouteWalk {
 public:
  /// `part` and `marks` must outlive it.
  RouteWalk(const Part& part, const std::vector<RouteState::Mark>& marks, OperationIndex assumed)
      : part_(&part), marks_(&marks), assumed_(assumed) {}

  Work work(const Route& route) const;
  Work work(const Step& step) const;
  WorkRange work_range(const Route& route) const;
  WorkRange work_range(const Step& step) const;

 private:
  bool is_open(OperationIndex operation) const {
    return (*marks_)[operation] == RouteState::Mark::open && operation != assumed_;
  }
  bool is_live(const Step& step, const Route& branch) const;

  const Part* part_;
  const std::vector<RouteState::Mark>* marks_;
  OperationIndex assumed_;
};

}  // namespace takt
