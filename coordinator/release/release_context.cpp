#include "coordinator/release/release_context.h"

#include <utility>

namespace takt {

void ReleaseContext::pull(MachineId machine, PullScope scope, Time limit) {
  for (const Pool::Key& key : pool().starting_at(machine)) {
    if (key.planned_release > limit) return;
    const auto entry = pool().entries().find(key);
    auto route = best_route_for(entry, {scope == PullScope::any_route ? machine : MachineId()});
    if (!route || route->front().machine != machine) continue;
    release(entry, std::move(*route));
    return;
  }
}

void ReleaseContext::feed_starving(PullScope scope) {
  for (const MachineId machine : floor().machines()) {
    if (floor().is_starving(machine)) pull(machine, scope);
  }
}

}  // namespace takt
