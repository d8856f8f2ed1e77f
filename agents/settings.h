#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "agents/protocol/address.h"
#include "shop/plant.h"
#include "shop/policy.h"
#include "shop/product.h"

// The settings from which agents are built. They are derived from a scenario, and do not change
// while an agent runs. proto/takt/v1/settings.proto has the same structures.

namespace takt {

/// The limit on `LinkTiming::command_lifetime`.
inline constexpr Duration kMaxCommandLifetime = kSecond * 150;

/// The timeouts of the links between agents. All are in link time.
struct LinkTiming {
  /// How long a sender first waits for an acknowledgement before it sends a message again.
  Duration resend;
  /// The interval between heartbeats. It is empty if messages can be lost but no agent can crash.
  std::optional<Duration> beat;
  /// A neighbour from which nothing is received for this long counts as silent.
  Duration silence;
  /// The longest time for which a command can still start a real machine, after its driver has
  /// accepted it.
  Duration command_lifetime;

  /// How long a start lease is valid, counted from the machine's request.
  Duration lease_duration() const { return silence / 2; }
  /// The longest time that a host may delay a message at one step: a turn, a queue or a connection.
  Duration max_message_delay() const { return silence / 2; }
  /// How long a fence waits so that no `Start` can still be on its way: one lease, three steps, and
  /// the way from the driver to the machine.
  Duration fence_wait() const {
    return lease_duration() + max_message_delay() * 3 + command_lifetime;
  }
};

/// The shared settings, which are the same for all agents of a shop.
struct HouseRules {
  /// All its rules are named and valid. If it has no forecast timeout (`patience`), a stage waits
  /// for every forecast.
  Policy policy;
  TimeUnit unit = TimeUnit::minute;
  std::uint64_t seed = 1;
  /// It is empty if no message can be lost. Agents then run without a `Custodian`.
  std::optional<LinkTiming> link;
  /// Rises with each deployment that changes any agent's settings. It is 0 if there was none, or if
  /// release 0.1 made it.
  std::uint64_t settings_version = 0;

  bool agents_may_die() const { return link && link->beat; }
  /// Whether the coordinator runs projections, and so needs `Report` messages.
  bool projects() const { return policy.projection.value_or(false); }
};

/// The fixed properties of a machine that its forecasts depend on.
struct MachineProfile {
  MachineId id;
  SetupTable setups;
  Calendar shifts;
};

inline constexpr double kDefaultOverrunFactor = 2;

struct MachineSettings {
  HouseRules rules;
  MachineProfile profile;
  std::vector<StageId> stages;           ///< The stages that the machine serves.
  std::uint32_t stage_size = 1;          ///< The number of machines in the largest of those stages.
  bool status_to_coordinator = false;    ///< Whether it sends the coordinator its `Status`.
  bool progress_to_coordinator = false;  ///< Whether it sends the coordinator `Progress`.
  bool learns_slowness = false;  ///< Whether it learns `Activity::slowness`, as for a real machine.
  /// An operation overruns once it has taken this many times its expected time.
  double overrun_factor = kDefaultOverrunFactor;
  /// As in `Machine`. What the machine has stored since replaces both.
  FamilyId set_up_for;
  float slowness = 1;
};

struct StageSettings {
  HouseRules rules;
  StageId id;
  std::vector<MachineProfile> machines;  ///< There is at least one.
  Transport transport;
  /// The stages from this one up to the bottleneck. Only the first stage of a flow line has them.
  std::vector<StageId> up_to_bottleneck;
  /// Whether it sends the coordinator `Progress` when a finished part arrives to be joined.
  bool progress_to_coordinator = false;
  /// The stages and machines to which it sends its `Workload`.
  std::vector<Address> workload_readers;
  /// The entries of `machines` that have left the stage. Each still does the operations of earlier
  /// orders that no present machine can do.
  std::vector<MachineId> former_machines;

  /// The stage's working time: the shifts of the machine with the most hours per week.
  const Calendar& shifts() const {
    const auto hours = [](const MachineProfile& machine) {
      return machine.shifts.week().open_each_week();
    };
    return std::ranges::max_element(machines, {}, hours)->shifts;
  }
};

/// The settings of all stages and machines, in the order in which the plant lists them.
struct FloorSettings {
  std::vector<StageSettings> stages;
  std::vector<MachineSettings> machines;
  Transport transport;
};

inline constexpr Duration kDefaultRetention = kWeek * 522;  // ten years

/// The stages, machines and products that the coordinator needs to validate and answer requests.
struct Directory {
  struct NamedMachine {
    std::string name;
    MachineId id;
  };
  struct StageMachines {
    StageId id;
    std::vector<MachineId> machines;
    std::string name;
  };
  struct NamedProduct {
    std::string name;
    std::shared_ptr<const Product> product;  ///< Its operation times are not yet drawn.
  };

  std::vector<NamedMachine> machines;
  std::vector<StageMachines> stages;
  std::vector<NamedProduct> products;
  Duration retention = kDefaultRetention;  ///< As in `Scenario`.

  /// The addresses of the stages, followed by those of the machines.
  std::vector<Address> agents() const {
    std::vector<Address> all;
    all.reserve(stages.size() + machines.size());
    for (const StageMachines& stage : stages) all.push_back(Address::of(stage.id));
    for (const NamedMachine& machine : machines) all.push_back(Address::of(machine.id));
    return all;
  }
};

struct CoordinatorSettings {
  HouseRules rules;
  std::vector<MachineId> machines;  ///< In the order in which the plant lists them.
  /// Null unless agents can crash. Only such a shop takes requests from clients.
  std::shared_ptr<const Directory> directory;
  // These three are empty unless the coordinator makes plans. The two lists are parallel to
  // `machines`.
  std::vector<MachineProfile> profiles;
  std::vector<std::optional<Worker>> workers;
  Transport transport;
  /// The settings that projections run with. Null in settings that were stored by release 0.1.
  std::shared_ptr<const FloorSettings> floor;
};

}  // namespace takt
