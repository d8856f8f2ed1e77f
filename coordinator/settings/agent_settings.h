#pragma once

#include <memory>
#include <variant>
#include <vector>

#include "agents/agent.h"
#include "agents/settings.h"
#include "coordinator/settings/house_rules.h"
#include "shop/scenario.h"

namespace takt {

class Custodian;

/// All that one agent is told of the shop. Jobs carry the rest.
using AgentSettings = std::variant<CoordinatorSettings, StageSettings, MachineSettings>;

/// The settings of the coordinator, then of each stage, then of each machine. It throws
/// `InputError` as `resolve_house_rules` does.
std::vector<AgentSettings> configure_agents(const Scenario& scenario,
                                            Faults faults = Faults::scenario);

Address address_of(const AgentSettings& settings);

const HouseRules& rules_of(const AgentSettings& settings);

/// Those with whom an agent trades heartbeats, and a machine's controller. It may also send to any
/// stage, and a stage to any machine.
std::vector<Address> neighbours_of(const AgentSettings& settings);

// These throw `InputError` for a rule that they do not know.

/// The agent alone, which takes it that no reliable message is lost.
std::unique_ptr<Agent> make_bare_agent(const AgentSettings& settings);
/// The agent in its custodian's care. The rules must have a `link`.
std::unique_ptr<Custodian> make_custodian(const AgentSettings& settings);
/// Whichever of the two the rules call for.
std::unique_ptr<Agent> make_agent(const AgentSettings& settings);

}  // namespace takt
