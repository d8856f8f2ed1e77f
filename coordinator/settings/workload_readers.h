#pragma once

#include <vector>

#include "agents/protocol/address.h"
#include "shop/scenario.h"

namespace takt {

/// For each stage, the agents that are to hear its `Workload`: the stages from which a job may come
/// to it and, where machines hold the queues, their machines. There are none unless the settled
/// `policy` needs them.
std::vector<std::vector<Address>> list_workload_readers(const Scenario& scenario,
                                                        const Policy& policy);

}  // namespace takt
