#pragma once

#include <vector>

#include "agents/protocol/station_messages.h"

namespace takt {

/// Describes the waiting `jobs` that `machine` can do, in the given order. From a long queue it
/// takes only the first jobs and those that are due first, so that the result stays small.
std::vector<ListedJob> list_jobs(std::vector<const Job*> jobs, MachineId machine);

}  // namespace takt
