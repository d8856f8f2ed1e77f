#pragma once

#include <vector>

#include "coordinator/settings/agent_settings.h"

namespace takt {

/// Returns the settings for a deployed shop whose scenario has changed, with the next version. A
/// machine that has ever left a stage stays in it as a former machine, because a deployment cannot
/// know whether an open order still needs it there.
///
/// `before` has the last settings of any of the agents. It must use the ids of `scenario`, which
/// must still have all their stages and machines. It throws as `configure_agents` does.
std::vector<AgentSettings> reconfigure_agents(const std::vector<AgentSettings>& before,
                                              const Scenario& scenario);

/// The highest version among the settings. It is at least 1, the version of a first deployment.
std::uint64_t settings_version_of(const std::vector<AgentSettings>& settings);

}  // namespace takt
