#include "shop/random_events.h"

#include <algorithm>

namespace takt {

bool has_random_events(const Scenario& scenario) {
  return (scenario.arrivals && scenario.arrivals->cancel_chance > 0) ||
         std::ranges::any_of(scenario.plant.machines,
                             [](const Machine& machine) { return machine.failures.has_value(); });
}

Scenario without_random_events(Scenario scenario) {
  for (Machine& machine : scenario.plant.machines) machine.failures.reset();
  if (scenario.arrivals) scenario.arrivals->cancel_chance = 0;
  return scenario;
}

}  // namespace takt
