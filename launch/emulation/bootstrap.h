#pragma once

#include <vector>

#include "coordinator/settings/agent_settings.h"
#include "node/storage/state_directory.h"

namespace takt {

/// The party that plays every controller.
inline constexpr const char* kEmulatorNode = "floor";

/// Writes a new shop's keys, settings and empty journals, with every party on loopback, and returns
/// its roster, which the caller completes with a clock and writes. If the directory holds a shop
/// already, it returns that one's. It throws `InputError` if that is of another scenario.
ClusterConfig bootstrap_shop(const StateDirectory& state, const Scenario& scenario,
                             const std::vector<AgentSettings>& agent_settings);

}  // namespace takt
