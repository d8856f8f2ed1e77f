#include "coordinator/release/release_context.h"

#include <utility>

namespace takt {

void ReleaseContext::pull(MachineId machine, PullScope scope, Time limit) {
  const std::set<Pool::Key>& keys = pool().starting_at(machine);
  for (auto next = keys.begin(); next != keys.end();) {
    const Pool::Key key = *next++;
    if (key.planned_release > limit) return;
    const auto entry = pool().entries().find(key);
    auto route = best_route_for(entry, {scope == PullScope::any_route ? machine : MachineId()});
    if (route && route->front().machine == machine) {
      release(entry, std::move(*route));
      return;
    }
    if (!routes_depend_on_load()) pool().rule_out_start(machine, key);
  }
}

void ReleaseContext::feed_starving(PullScope scope) {
  for (const MachineId machine : floor().machines()) {
    if (floor().is_starving(machine)) pull(machine, scope);
  }
}

}  // namespace takt
