#include "coordinator/settings/agent_settings.h"

#include <algorithm>

#include "agents/custody/custodian.h"
#include "agents/machine/machine_agent.h"
#include "agents/stage/stage_agent.h"
#include "coordinator/coordinator.h"
#include "coordinator/coordinator_service.h"
#include "coordinator/recovery/recovery_leader.h"
#include "coordinator/settings/flow_line.h"
#include "coordinator/settings/workload_readers.h"

namespace takt {
namespace {

MachineSettings machine_settings(const Plant& plant, MachineId id, const HouseRules& rules,
                                 const SettingsHistory& history) {
  MachineSettings settings{.rules = rules,
                           .profile = {id, {}, plant.machines[id.index()].shifts},
                           .stages = plant.stages_of(id),
                           .status_to_coordinator = release_traits(rules.policy.release).pulls,
                           .progress_to_coordinator = coordinator_counts_work(rules.policy),
                           .set_up_for = plant.machines[id.index()].set_up_for,
                           .slowness = static_cast<float>(plant.machines[id.index()].slowness)};
  for (const StageId stage : settings.stages) {
    const auto size = static_cast<std::uint32_t>(plant.stages[stage.index()].machines.size());
    settings.stage_size = std::max(settings.stage_size, size);
  }
  for (const auto& [stage, former] : history.former_machines) {
    if (std::ranges::count(former, id) > 0) settings.stages.push_back(stage);
  }
  settings.profile.setups = SetupTable(plant.setups, id, settings.stages);
  return settings;
}

std::shared_ptr<const Directory> directory_of(const Scenario& scenario) {
  auto directory = std::make_shared<Directory>();
  for (const std::string& name : scenario.names.machines.all()) {
    directory->machines.push_back({name, scenario.names.machines.find(name)});
  }
  for (const Stage& stage : scenario.plant.stages) {
    const StageId id(directory->stages.size());
    directory->stages.push_back({id, stage.machines, scenario.names.stages[id]});
  }
  for (const auto& product : scenario.products) {
    directory->products.push_back({scenario.product_name(*product), product});
  }
  directory->retention = scenario.retention.value_or(kDefaultRetention);
  return directory;
}

}  // namespace

std::vector<AgentSettings> configure_agents(const Scenario& scenario, Faults faults,
                                            const SettingsHistory& history) {
  HouseRules rules = resolve_house_rules(scenario, faults);
  rules.settings_version = history.version;
  const Plant& plant = scenario.plant;

  CoordinatorSettings coordinator{rules};
  if (rules.agents_may_die()) coordinator.directory = directory_of(scenario);
  std::vector<MachineSettings> machines;
  for (std::size_t i = 0; i < plant.machines.size(); ++i) {
    coordinator.machines.emplace_back(i);
    machines.push_back(machine_settings(plant, MachineId(i), rules, history));
    if (!follows_plan(rules.policy)) continue;
    coordinator.profiles.push_back(machines.back().profile);
    coordinator.workers.push_back(plant.machines[i].worker);
    coordinator.transport = plant.transport;
  }

  std::vector<StageSettings> stages;
  const std::vector<std::vector<Address>> readers = list_workload_readers(scenario, rules.policy);
  const auto line = as_flow_line(scenario);
  for (std::size_t i = 0; i < plant.stages.size(); ++i) {
    StageSettings stage{.rules = rules,
                        .id = StageId(i),
                        .transport = plant.transport,
                        .progress_to_coordinator = coordinator_counts_work(rules.policy),
                        .workload_readers = readers[i]};
    if (const auto former = history.former_machines.find(stage.id);
        former != history.former_machines.end())
      stage.former_machines = former->second;
    for (const MachineId machine : plant.stages[i].machines)
      stage.machines.push_back(machines[machine.index()].profile);
    for (const MachineId machine : stage.former_machines)
      stage.machines.push_back(machines[machine.index()].profile);
    if (line && line->stages.front() == stage.id) {
      stage.up_to_bottleneck = line->stages;
      stage.up_to_bottleneck.resize(line->bottleneck + 1);
    }
    stages.push_back(std::move(stage));
  }
  coordinator.floor =
      std::make_shared<FloorSettings>(FloorSettings{stages, machines, plant.transport});

  std::vector<AgentSettings> all{coordinator};
  all.insert(all.end(), stages.begin(), stages.end());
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

const HouseRules& rules_of(const AgentSettings& settings) {
  return std::visit([](const auto& agent) -> const HouseRules& { return agent.rules; }, settings);
}

std::vector<Address> neighbours_of(const AgentSettings& settings) {
  std::vector<Address> neighbours{Address::coordinator()};
  if (const auto* stage = std::get_if<StageSettings>(&settings)) {
    for (const MachineProfile& profile : stage->machines)
      neighbours.push_back(Address::of(profile.id));
  } else if (const auto* machine = std::get_if<MachineSettings>(&settings)) {
    for (const StageId served : machine->stages) neighbours.push_back(Address::of(served));
    neighbours.push_back(Address::controller_of(machine->profile.id));
  } else {
    const auto& directory = std::get<CoordinatorSettings>(settings).directory;
    return directory ? directory->agents() : std::vector<Address>();
  }
  return neighbours;
}

std::unique_ptr<Custodian> make_custodian(const AgentSettings& settings) {
  return std::make_unique<Custodian>(
      address_of(settings), rules_of(settings).link.value(), neighbours_of(settings),
      [settings] { return make_bare_agent(settings); }, rules_of(settings).settings_version);
}

std::unique_ptr<JournalGuard> make_guarded_agent(const AgentSettings& settings) {
  const auto* coordinator = std::get_if<CoordinatorSettings>(&settings);
  if (coordinator != nullptr && coordinator->directory)
    return std::make_unique<RecoveryLeader>(*coordinator, make_custodian(settings));
  return std::make_unique<JournalGuard>(address_of(settings), rules_of(settings).link.value(),
                                        neighbours_of(settings), make_custodian(settings));
}

std::unique_ptr<Agent> make_agent(const AgentSettings& settings) {
  if (rules_of(settings).agents_may_die()) return make_guarded_agent(settings);
  if (rules_of(settings).link) return make_custodian(settings);
  return make_bare_agent(settings);
}

std::unique_ptr<Agent> make_bare_agent(const AgentSettings& settings) {
  if (const auto* stage = std::get_if<StageSettings>(&settings)) {
    return std::make_unique<StageAgent>(*stage);
  }
  if (const auto* machine = std::get_if<MachineSettings>(&settings)) {
    return std::make_unique<MachineAgent>(*machine);
  }
  const auto& coordinator = std::get<CoordinatorSettings>(settings);
  if (coordinator.directory) return std::make_unique<CoordinatorService>(coordinator);
  return std::make_unique<Coordinator>(coordinator);
}

}  // namespace takt
