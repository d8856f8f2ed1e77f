#pragma once

#include <vector>

#include "agents/protocol/address.h"
#include "shop/scenario.h"

namespace takt {

/// Returns, for each stage, the agents that must receive its `Workload`. They are the stages that
/// may send it a job if those stages keep the queues, and otherwise the machines of those stages.
/// All lists are empty unless `policy`, which must be resolved, needs the workloads.
std::vector<std::vector<Address>> list_workload_readers(const Scenario& scenario,
                                                        const Policy& policy);

}  // namespace takt
