#include "planning/routes.h"

#include <utility>

namespace takt::planning {

Reshaped rest_of(const Part& part, const std::vector<OperationIndex>& begun, OperationIndex next) {
  RouteState state(part);
  for (const OperationIndex operation : begun) state.pass(part, operation);
  return rest_from(part, std::move(state), next);
}

Reshaped rest_from(const Part& part, RouteState state, OperationIndex next) {
  if (next != kNoOperation) state.pass(part, next);
  std::vector<bool> is_open(part.operations.size());
  for (OperationIndex i = 0; i < is_open.size(); ++i)
    is_open[i] = part.is_plain() ? i >= state.done : state.marks[i] == RouteState::Mark::open;
  return subset_of(part, is_open, next == kNoOperation ? std::nullopt : std::optional(next));
}

const Step* fork_between(const Route& route, OperationIndex one, OperationIndex other) {
  const auto [low, high] = std::minmax(one, other);
  for (const Step& step : route) {
    if (low < step.first || step.end <= high || step.branches.empty()) continue;
    for (const Route& branch : step.branches) {
      if (branch.front().first <= low && high < branch.back().end)
        return fork_between(branch, one, other);
    }
    return &step;
  }
  return nullptr;
}

}  // namespace takt::planning
