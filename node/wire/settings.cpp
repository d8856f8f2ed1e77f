#include "node/wire/settings.h"

#include <utility>

#include "node/wire/orders.h"

namespace takt::wire {
namespace {

void write_directory(const Directory& directory, v1::Directory& out, const NameResolver& names) {
  for (const Directory::StageMachines& stage : directory.stages) {
    v1::Directory::Stage& written = *out.add_stages();
    written.set_name(names(stage.id));
    for (const MachineId machine : stage.machines) written.add_machines(names(machine));
  }
  if (directory.retention != kDefaultRetention) out.set_retention(directory.retention.micros());
  for (const Directory::NamedProduct& named : directory.products) {
    out.add_products(encode_product(*named.product, names));
  }
}

std::shared_ptr<const Directory> read_directory(const v1::CoordinatorSettings& in,
                                                NameResolver& names) {
  auto directory = std::make_shared<Directory>();
  for (const std::string& name : in.machines())
    directory->machines.push_back({name, names.machine(name)});
  for (const v1::Directory::Stage& stage : in.directory().stages()) {
    Directory::StageMachines& listed = directory->stages.emplace_back(
        Directory::StageMachines{names.stage(stage.name()), {}, stage.name()});
    for (const std::string& name : stage.machines()) listed.machines.push_back(names.machine(name));
  }
  for (const std::string& bytes : in.directory().products()) {
    auto product = decode_product(bytes, names);
    directory->products.push_back({names(product->id), std::move(product)});
  }
  if (in.directory().has_retention())
    directory->retention = read_duration(in.directory().retention());
  return directory;
}

template <typename Out>
void write_transport(const Transport& transport, Out& out, const NameResolver& names) {
  for (const Transport::Rule& rule : transport.rules) {
    v1::StageSettings::Transport& row = *out.add_transport();
    row.set_from_stage(names(rule.from));
    row.set_to_stage(names(rule.to));
    row.set_time(rule.time.micros());
  }
}

template <typename In>
Transport read_transport(const In& in, NameResolver& names) {
  Transport transport;
  for (const v1::StageSettings::Transport& row : in.transport())
    transport.rules.push_back({names.stage_or_none(row.from_stage()),
                               names.stage_or_none(row.to_stage()), read_duration(row.time())});
  return transport;
}

void write_plant(const CoordinatorSettings& settings, v1::CoordinatorSettings& out,
                 const NameResolver& names) {
  for (std::size_t i = 0; i < settings.profiles.size(); ++i) {
    write(settings.profiles[i], *out.add_profiles(), names);
    const std::optional<Worker>& worker = settings.workers.at(i);
    if (!worker) continue;
    v1::CoordinatorSettings::Worker& written = *out.add_workers();
    written.set_machine(names(settings.profiles[i].id));
    written.set_fatigue(worker->fatigue);
    written.set_recovery(worker->recovery);
    written.set_difficulty(worker->difficulty);
    written.set_calibration(worker->calibration);
  }
  write_transport(settings.transport, out, names);
}

void read_plant(const v1::CoordinatorSettings& in, CoordinatorSettings& settings,
                NameResolver& names) {
  for (const v1::MachineProfile& profile : in.profiles()) {
    settings.profiles.push_back(read(profile, names));
    std::optional<Worker>& worker = settings.workers.emplace_back();
    for (const v1::CoordinatorSettings::Worker& row : in.workers()) {
      if (row.machine() != profile.name()) continue;
      worker = {read_number(row.fatigue()), read_number(row.recovery()),
                read_number(row.difficulty()), read_number(row.calibration())};
    }
  }
  settings.transport = read_transport(in, names);
}

void write_role(const StageSettings& settings, v1::StageSettings& out, const NameResolver& names) {
  out.set_name(names(settings.id));
  for (const MachineProfile& profile : settings.machines)
    write(profile, *out.add_machines(), names);
  write_transport(settings.transport, out, names);
  for (const StageId stage : settings.up_to_bottleneck) out.add_up_to_bottleneck(names(stage));
  out.set_progress_to_coordinator(settings.progress_to_coordinator);
  for (const Address reader : settings.workload_readers)
    out.add_workload_readers(reader.text(names.all()));
  for (const MachineId machine : settings.former_machines) out.add_former_machines(names(machine));
}

StageSettings read_stage(const v1::StageSettings& in, const HouseRules& rules,
                         NameResolver& names) {
  StageSettings settings{rules, names.stage(in.name())};
  require(in.machines_size() > 0, "a stage has no machines");
  for (const v1::MachineProfile& profile : in.machines()) {
    settings.machines.push_back(read(profile, names));
  }
  settings.transport = read_transport(in, names);
  for (const std::string& stage : in.up_to_bottleneck()) {
    settings.up_to_bottleneck.push_back(names.stage(stage));
  }
  settings.progress_to_coordinator = in.progress_to_coordinator();
  for (const std::string& reader : in.workload_readers())
    settings.workload_readers.push_back(names.address(reader));
  for (const std::string& machine : in.former_machines())
    settings.former_machines.push_back(names.machine(machine));
  return settings;
}

void write_role(const MachineSettings& settings, v1::MachineSettings& out,
                const NameResolver& names) {
  write(settings.profile, *out.mutable_profile(), names);
  for (const StageId stage : settings.stages) out.add_stages(names(stage));
  out.set_learns_slowness(settings.learns_slowness);
  if (settings.overrun_factor != kDefaultOverrunFactor)
    out.set_overrun_factor(settings.overrun_factor);
  out.set_set_up_for(names(settings.set_up_for));
  write_slowness(settings.slowness, out);
  out.set_stage_size(settings.stage_size);
  out.set_status_to_coordinator(settings.status_to_coordinator);
  out.set_progress_to_coordinator(settings.progress_to_coordinator);
}

MachineSettings read_machine(const v1::MachineSettings& in, const HouseRules& rules,
                             NameResolver& names) {
  require(in.stage_size() >= 1, "a machine's stage has a size of 0");
  MachineSettings settings{.rules = rules,
                           .profile = read(in.profile(), names),
                           .stage_size = in.stage_size(),
                           .status_to_coordinator = in.status_to_coordinator(),
                           .progress_to_coordinator = in.progress_to_coordinator(),
                           .learns_slowness = in.learns_slowness(),
                           .set_up_for = names.family_or_none(in.set_up_for()),
                           .slowness = read_slowness(in)};
  if (in.has_overrun_factor()) settings.overrun_factor = read_number(in.overrun_factor());
  for (const std::string& stage : in.stages()) settings.stages.push_back(names.stage(stage));
  return settings;
}

void write_floor(const FloorSettings& floor, v1::CoordinatorSettings::Floor& out,
                 const NameResolver& names) {
  for (const StageSettings& stage : floor.stages) {
    out.add_stage_names(names(stage.id));
    write_role(stage, *out.add_stages(), names);
  }
  for (const MachineSettings& machine : floor.machines)
    write_role(machine, *out.add_machines(), names);
}

std::shared_ptr<const FloorSettings> read_floor(const v1::CoordinatorSettings::Floor& in,
                                                const HouseRules& rules, NameResolver& names) {
  // Simultaneous events are sorted by their senders' ids. So for a projection, the ids must follow
  // the order in which the plant lists the stages.
  for (const std::string& name : in.stage_names()) names.stage(name);
  auto floor = std::make_shared<FloorSettings>();
  for (const v1::StageSettings& stage : in.stages())
    floor->stages.push_back(read_stage(stage, rules, names));
  for (const v1::MachineSettings& machine : in.machines())
    floor->machines.push_back(read_machine(machine, rules, names));
  require(!floor->stages.empty(), "a floor has no stages");
  floor->transport = floor->stages.front().transport;
  return floor;
}

void write_role(const CoordinatorSettings& settings, v1::CoordinatorSettings& out,
                const NameResolver& names) {
  for (const MachineId machine : settings.machines) out.add_machines(names(machine));
  if (settings.floor) write_floor(*settings.floor, *out.mutable_floor(), names);
  write_plant(settings, out, names);
  if (settings.directory) write_directory(*settings.directory, *out.mutable_directory(), names);
}

CoordinatorSettings read_coordinator(const v1::Settings& whole, NameResolver& names) {
  CoordinatorSettings settings{read(whole.rules())};
  for (const std::string& machine : whole.coordinator().machines()) {
    settings.machines.push_back(names.machine(machine));
  }
  if (whole.coordinator().has_floor())
    settings.floor = read_floor(whole.coordinator().floor(), settings.rules, names);
  read_plant(whole.coordinator(), settings, names);
  require(whole.coordinator().has_directory() == settings.rules.agents_may_die(),
          "the coordinator has a directory if, and only if, agents may die");
  if (settings.rules.agents_may_die())
    settings.directory = read_directory(whole.coordinator(), names);
  return settings;
}

}  // namespace

void write(const AgentSettings& settings, v1::Settings& out, const NameResolver& names) {
  write(rules_of(settings), *out.mutable_rules());
  if (const auto* stage = std::get_if<StageSettings>(&settings)) {
    write_role(*stage, *out.mutable_stage(), names);
  } else if (const auto* machine = std::get_if<MachineSettings>(&settings)) {
    write_role(*machine, *out.mutable_machine(), names);
  } else {
    write_role(std::get<CoordinatorSettings>(settings), *out.mutable_coordinator(), names);
  }
}

AgentSettings read(const v1::Settings& in, NameResolver& names) {
  switch (in.role_case()) {
    case v1::Settings::kCoordinator:
      return read_coordinator(in, names);
    case v1::Settings::kStage:
      return read_stage(in.stage(), read(in.rules()), names);
    case v1::Settings::kMachine:
      return read_machine(in.machine(), read(in.rules()), names);
    case v1::Settings::ROLE_NOT_SET:
      break;
  }
  throw WireError("the settings are for an unknown kind of agent");
}

}  // namespace takt::wire
