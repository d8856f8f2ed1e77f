#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "node/controllers/device.h"

namespace takt {

/// One connection to a device. Its calls may block, and throw `std::runtime_error` once it is
/// broken.
class DeviceLink {
 public:
  DeviceLink() = default;
  DeviceLink(const DeviceLink&) = delete;
  DeviceLink& operator=(const DeviceLink&) = delete;
  virtual ~DeviceLink() = default;

  /// Waits a moment, and returns a reading if the device has shown since the last that it lives.
  virtual std::optional<Reading> poll() = 0;
  virtual void send(const Command& command) = 0;
};

/// A device behind connections that `connect` makes, on a thread of its own. One that breaks, or
/// stays quiet for `patience`, is thrown away with all that it holds, so that no command goes late.
std::unique_ptr<Device> poll_on_thread(const DeviceServices& services, Duration patience,
                                       std::function<std::unique_ptr<DeviceLink>()> connect);

}  // namespace takt
