#pragma once

#include <memory>
#include <optional>
#include <string>

#include "node/controllers/kinds.h"
#include "node/controllers/station/station_state.h"

namespace takt {

struct StationSettings {
  std::string machine;
  ListenAddress address;
  std::optional<WatchSettings> watch;
};

/// Returns a device that is an operator with a tablet, and perhaps a machine that is watched. It
/// stores its state in the driver's journal, so the state survives a restart and is the same on
/// every tablet. It throws `std::runtime_error` if it cannot listen.
std::unique_ptr<Device> open_station(const StationSettings& settings,
                                     const DeviceServices& services);

}  // namespace takt
