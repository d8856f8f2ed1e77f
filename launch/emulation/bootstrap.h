#pragma once

#include <vector>

#include "coordinator/settings/agent_settings.h"
#include "node/storage/state_directory.h"

namespace takt {

/// The name of the node directory of the process that emulates every machine's controller.
inline constexpr const char* kEmulatorNode = "floor";

/// Writes the keys, settings and empty journals of a new emulation, with every process on a
/// loopback address. It returns the cluster configuration, to which the caller must add a clock
/// before writing it.
///
/// If the directory already contains a shop, it writes nothing and returns that shop's
/// configuration. It throws `InputError` if that shop was made from a different scenario.
ClusterConfig bootstrap_shop(const StateDirectory& state, const Scenario& scenario,
                             const std::vector<AgentSettings>& agent_settings);

}  // namespace takt
