#include "coordinator/staffing.h"

#include <algorithm>

#include "agents/machine_agent.h"
#include "agents/stage_agent.h"
#include "coordinator/coordinator.h"
#include "coordinator/flow_line.h"
#include "coordinator/house_rules.h"

namespace takt {
namespace {

MachineSettings machine_settings(const Plant& plant, MachineId id, const HouseRules& rules) {
  MachineSettings settings{.rules = rules,
                           .profile = {id, plant.setups_of(id), plant.machines[id.index()].shifts},
                           .stages = plant.stages_of(id),
                           .status_to_coordinator = release_traits(rules.policy.release).pulls,
                           .progress_to_coordinator = coordinator_counts_work(rules.policy)};
  for (const StageId stage : settings.stages) {
    const auto size = static_cast<std::uint32_t>(plant.stages[stage.index()].machines.size());
    settings.stage_size = std::max(settings.stage_size, size);
  }
  return settings;
}

}  // namespace

std::vector<AgentSettings> staff(const Scenario& scenario) {
  const HouseRules rules = settle_house_rules(scenario);
  const Plant& plant = scenario.plant;

  CoordinatorSettings coordinator{rules};
  std::vector<MachineSettings> machines;
  for (std::size_t i = 0; i < plant.machines.size(); ++i) {
    coordinator.machines.emplace_back(i);
    machines.push_back(machine_settings(plant, MachineId(i), rules));
  }

  std::vector<AgentSettings> all{coordinator};
  const auto line = as_flow_line(scenario);
  for (std::size_t i = 0; i < plant.stages.size(); ++i) {
    StageSettings stage{.rules = rules, .id = StageId(i), .transport = plant.transport};
    for (const MachineId machine : plant.stages[i].machines) {
      stage.machines.push_back(machines[machine.index()].profile);
    }
    if (line && line->stages.front() == stage.id) {
      stage.up_to_bottleneck = line->stages;
      stage.up_to_bottleneck.resize(line->bottleneck + 1);
    }
    all.emplace_back(std::move(stage));
  }
  all.insert(all.end(), machines.begin(), machines.end());
  return all;
}

Address address_of(const AgentSettings& settings) {
  if (const auto* stage = std::get_if<StageSettings>(&settings)) return Address::of(stage->id);
  if (const auto* machine = std::get_if<MachineSettings>(&settings)) {
    return Address::of(machine->profile.id);
  }
  return Address::coordinator();
}

std::unique_ptr<Agent> make_agent(const AgentSettings& settings) {
  if (const auto* stage = std::get_if<StageSettings>(&settings)) {
    return std::make_unique<StageAgent>(*stage);
  }
  if (const auto* machine = std::get_if<MachineSettings>(&settings)) {
    return std::make_unique<MachineAgent>(*machine);
  }
  return std::make_unique<Coordinator>(std::get<CoordinatorSettings>(settings));
}

}  // namespace takt
