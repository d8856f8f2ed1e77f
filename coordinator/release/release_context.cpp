#include "coordinator/release/release_context.h"

#include <utility>

namespace takt {

void ReleaseContext::pull(MachineId machine, PullScope reach, Time limit) {
  for (const Pool::Key& key : pool().starting_at(machine)) {
    if (key.planned_release > limit) return;
    const auto entry = pool().entries().find(key);
    auto plan = best_route_for(entry, {reach == PullScope::any_route ? machine : MachineId()});
    if (!plan || plan->front().machine != machine) continue;
    release(entry, std::move(*plan));
    return;
  }
}

void ReleaseContext::feed_starving(PullScope reach) {
  for (const MachineId machine : floor().machines()) {
    if (floor().is_starving(machine)) pull(machine, reach);
  }
}

}  // namespace takt
