#pragma once

#include <optional>
#include <string>

#include "node/controllers/station/job_picker.h"
#include "node/controllers/station/station_state.h"
#include "node/transport/cluster_config.h"

namespace takt {

/// What a station shows at one moment. node/http/pages/station-openapi.json describes it.
struct Board {
  /// What the driver knows of a watched machine beyond the station's state.
  struct Machine {
    bool is_reachable = false;
    bool can_work = false;
  };

  std::string machine_name;
  const ClusterConfig* cluster;
  const StationState* state;
  const JobPicker* picker;
  bool can_start = false;
  std::string notice;
  std::optional<Machine> machine;

  std::string json() const;
};

}  // namespace takt
