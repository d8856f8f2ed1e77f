#pragma once

#include <memory>
#include <variant>
#include <vector>

#include "agents/agent.h"
#include "agents/settings.h"
#include "shop/scenario.h"

namespace takt {

/// All that one agent is told of the shop. Jobs carry the rest.
using AgentSettings = std::variant<CoordinatorSettings, StageSettings, MachineSettings>;

/// The settings of the coordinator, then of each stage, then of each machine. It throws
/// `InputError` as `settle_house_rules` does.
std::vector<AgentSettings> staff(const Scenario& scenario);

Address address_of(const AgentSettings& settings);

/// It throws `InputError` for a rule that it does not know.
std::unique_ptr<Agent> make_agent(const AgentSettings& settings);

}  // namespace takt
