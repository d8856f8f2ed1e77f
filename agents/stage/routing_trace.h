#pragma once

#include <vector>

#include "agents/agent.h"

namespace takt {

/// Traces a choice that took no time: `machine` gets the job's current operation. It must be among
/// the `options`, whose `operation` this fills in.
void trace_machine_choice(const Job& job, std::vector<RoutingRecord::Option> options,
                          MachineId machine, Turn& turn);

}  // namespace takt
