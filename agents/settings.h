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

namespace takt {

/// In link time.
struct LinkTiming {
  Duration resend;  ///< how soon an unacknowledged message is first sent again
  /// The pace of heartbeats. None where messages may be lost but no agent can die.
  std::optional<Duration> beat;
  Duration silence;  ///< a neighbour that is not heard for this long is silent

  /// A machine acts on leave to start only this soon after asking for it.
  Duration lease_duration() const { return silence / 2; }
  /// A host holds a letter no longer than this at any one place: a turn, a queue, a connection.
  Duration max_letter_delay() const { return silence / 2; }
  /// A fence waits until no `Start` can still be on its way.
  Duration fence_wait() const { return lease_duration() + max_letter_delay() * 3; }
};

/// What all the agents of a shop agree on.
struct HouseRules {
  /// Every rule is named, and valid. With no `patience`, a stage waits for every forecast.
  Policy policy;
  TimeUnit unit = TimeUnit::minute;
  std::uint64_t seed = 1;
  /// None if nothing can be lost: agents then need no custodian.
  std::optional<LinkTiming> link;

  bool agents_may_die() const { return link && link->beat; }
  /// Whether the coordinator projects the shop, and so must be sent each `Report`.
  bool projects() const { return policy.projection.value_or(false); }
};

/// What is needed to forecast for a machine.
struct MachineProfile {
  MachineId id;
  SetupTable setups;
  Calendar shifts;
};

struct MachineSettings {
  HouseRules rules;
  MachineProfile profile;
  std::vector<StageId> stages;
  std::uint32_t stage_size = 1;  ///< the number of machines in the largest of its stages
  bool status_to_coordinator = false;
  bool progress_to_coordinator = false;
  bool learns_slowness = false;  ///< as a real machine's agent does
};

struct StageSettings {
  HouseRules rules;
  StageId id;
  std::vector<MachineProfile> machines;
  Transport transport;
  /// At the first stage of a flow line only: the stages from itself up to the bottleneck.
  std::vector<StageId> up_to_bottleneck;
  bool progress_to_coordinator = false;
  /// The stages and machines that are to hear its `Workload`.
  std::vector<Address> workload_readers;

  /// Those of the machine that is on shift the longest each week.
  const Calendar& shifts() const {
    const auto hours = [](const MachineProfile& machine) {
      return machine.shifts.week().open_each_week();
    };
    return std::ranges::max_element(machines, {}, hours)->shifts;
  }
};

/// The settings of all stages and machines, as the plant lists them.
struct FloorSettings {
  std::vector<StageSettings> stages;
  std::vector<MachineSettings> machines;
  Transport transport;
};

/// What the coordinator needs to judge a request, and to answer it.
struct Directory {
  struct NamedMachine {
    std::string name;
    MachineId id;
  };
  struct StageMachines {
    StageId id;
    std::vector<MachineId> machines;
  };
  struct NamedProduct {
    std::string name;
    std::shared_ptr<const Product> product;  ///< its times are undrawn
  };

  std::vector<NamedMachine> machines;
  std::vector<StageMachines> stages;
  std::vector<NamedProduct> products;

  /// The stages, then the machines.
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
  std::vector<MachineId> machines;  ///< as the plant lists them
  /// Null unless agents may die, and so orders may come from outside.
  std::shared_ptr<const Directory> directory;
  // These three are empty unless it plans. The lists go with `machines`.
  std::vector<MachineProfile> profiles;
  std::vector<std::optional<Worker>> workers;
  Transport transport;
  /// Null in settings that were stored by release 0.1.
  std::shared_ptr<const FloorSettings> floor;
};

}  // namespace takt
