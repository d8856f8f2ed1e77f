#include "coordinator/settings/reconfigure.h"

#include <algorithm>
#include <set>
#include <utility>

namespace takt {
namespace {

/// Stages and machines both list their memberships, so one agent's settings may be missing.
std::set<std::pair<StageId, MachineId>> memberships_in(const std::vector<AgentSettings>& all) {
  std::set<std::pair<StageId, MachineId>> memberships;
  for (const AgentSettings& settings : all) {
    if (const auto* stage = std::get_if<StageSettings>(&settings)) {
      for (const MachineProfile& machine : stage->machines)
        memberships.emplace(stage->id, machine.id);
    } else if (const auto* machine = std::get_if<MachineSettings>(&settings)) {
      for (const StageId served : machine->stages) memberships.emplace(served, machine->profile.id);
    }
  }
  return memberships;
}

}  // namespace

std::vector<AgentSettings> reconfigure_agents(const std::vector<AgentSettings>& before,
                                              const Scenario& scenario) {
  SettingsHistory history{settings_version_of(before) + 1};
  for (const auto& [stage, machine] : memberships_in(before)) {
    if (std::ranges::count(scenario.plant.stages.at(stage.index()).machines, machine) == 0)
      history.former_machines[stage].push_back(machine);
  }
  return configure_agents(scenario, Faults::any, history);
}

std::uint64_t settings_version_of(const std::vector<AgentSettings>& settings) {
  std::uint64_t version = 1;
  for (const AgentSettings& each : settings)
    version = std::max(version, rules_of(each).settings_version);
  return version;
}

}  // namespace takt
