#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "shop/plant.h"
#include "shop/policy.h"

namespace takt {

/// What all the agents of a shop agree on.
struct HouseRules {
  /// Every rule is named, and valid. With no `patience`, a stage waits for every forecast.
  Policy policy;
  TimeUnit unit = TimeUnit::minute;
  std::uint64_t seed = 1;
  /// In link time, how soon an unchanged status is first sent again. None if none can be lost.
  std::optional<Duration> refresh;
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
};

struct StageSettings {
  HouseRules rules;
  StageId id;
  std::vector<MachineProfile> machines;
  Transport transport;
  /// At the first stage of a flow line only: the stages from itself up to the bottleneck.
  std::vector<StageId> up_to_bottleneck;
};

struct CoordinatorSettings {
  HouseRules rules;
  std::vector<MachineId> machines;  ///< as the plant lists them
};

}  // namespace takt
