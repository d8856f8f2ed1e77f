#include "coordinator/remaining_routes.h"

#include <span>

#include "agents/routing/routing_rule.h"
#include "planning/routes.h"

namespace takt {

RemainingRoutes::RemainingRoutes(const FloorSettings& floor, const ShopState& state)
    : fixes_routes_(routing_traits(floor.stages.at(0).rules.policy.routing).fixed_route !=
                    nullptr) {
  for (std::size_t i = 0; i < state.machines.size(); ++i) {
    if (state.machines[i].available > state.now)
      unavailable_.insert(floor.machines.at(i).profile.id);
  }
}

Reshaped RemainingRoutes::of(const ShopState::JobState& each) const {
  const Job& job = *each.job;
  if (!fixes_routes_ || !job.planned_machine() || !is_complete_path(*job.part, job.plan))
    return planning::rest_from(*job.part, job.state, job.operation);

  const auto assignments = std::span(job.plan).subspan(job.state.done);
  std::vector<OperationIndex> path;
  for (const Assignment& assignment : assignments) path.push_back(assignment.operation);
  Reshaped rest = sequence_of(*job.part, path);
  for (std::size_t i = each.machine ? 1 : 0; i < assignments.size(); ++i) {
    const MachineId machine = assignments[i].machine;
    if (unavailable_.contains(machine)) continue;
    std::erase_if(rest.part.operations[i].times,
                  [&](const MachineTime& option) { return option.machine != machine; });
  }
  rest.part.derive_route();
  return rest;
}

}  // namespace takt
