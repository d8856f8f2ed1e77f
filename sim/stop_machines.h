#pragma once

#include <deque>
#include <vector>

#include "engine/simulated_machine.h"

namespace takt {

/// Stops every machine at the `end` of a run, and returns their times in the same order. Each
/// machine writes its current operation and outage to its log, so the logs must still be open.
inline std::vector<MachineTimes> stop_machines(std::deque<SimulatedMachine>& machines, Time end) {
  std::vector<MachineTimes> times;
  times.reserve(machines.size());
  for (SimulatedMachine& machine : machines) times.push_back(machine.stop(end));
  return times;
}

}  // namespace takt
