#pragma once

#include <map>
#include <memory>
#include <variant>
#include <vector>

#include "agents/agent.h"
#include "agents/settings.h"
#include "coordinator/settings/house_rules.h"
#include "shop/scenario.h"

// Derives each agent's settings from a scenario, and makes an agent from its settings.

namespace takt {

class Custodian;
class JournalGuard;

/// All that one agent knows about the shop when it starts. Jobs carry everything else.
using AgentSettings = std::variant<CoordinatorSettings, StageSettings, MachineSettings>;

/// What a deployment's settings take over from those of earlier deployments.
struct SettingsHistory {
  std::uint64_t version = 0;  ///< As in `HouseRules`.
  /// The machines that have left each stage, as in `StageSettings`.
  std::map<StageId, std::vector<MachineId>> former_machines;
};

/// Returns the settings of the coordinator, then of each stage, then of each machine. They do not
/// refer to `scenario`. It throws `InputError` as `resolve_house_rules` does.
std::vector<AgentSettings> configure_agents(const Scenario& scenario,
                                            Faults faults = Faults::scenario,
                                            const SettingsHistory& history = {});

Address address_of(const AgentSettings& settings);

const HouseRules& rules_of(const AgentSettings& settings);

/// Returns the agents with which this agent exchanges heartbeats, and for a machine also its
/// controller. An agent may also send messages to any stage, and a stage to any machine.
std::vector<Address> neighbours_of(const AgentSettings& settings);

// The functions below throw `InputError` for an unknown rule. The agent does not refer to
// `settings` afterwards.

/// Makes the agent without a custodian. It assumes that no reliable message is lost.
std::unique_ptr<Agent> make_bare_agent(const AgentSettings& settings);
/// Makes the agent inside a `Custodian`. The shared settings must have a `link`.
std::unique_ptr<Custodian> make_custodian(const AgentSettings& settings);
/// Makes the custodian inside a `JournalGuard`. The shared settings must let agents crash.
std::unique_ptr<JournalGuard> make_guarded_agent(const AgentSettings& settings);
/// Makes the agent with those of the two wrappers that its shared settings call for.
std::unique_ptr<Agent> make_agent(const AgentSettings& settings);

}  // namespace takt
