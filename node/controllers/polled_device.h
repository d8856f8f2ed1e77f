#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "node/controllers/device.h"

// Turns a blocking connection to a machine into a `Device`, which must not block.
namespace takt {

/// One connection to a device. It is created, used and destroyed on the polling thread. Its calls
/// may block, and they throw `std::runtime_error` once the connection has failed.
class DeviceLink {
 public:
  DeviceLink() = default;
  DeviceLink(const DeviceLink&) = delete;
  DeviceLink& operator=(const DeviceLink&) = delete;
  virtual ~DeviceLink() = default;

  /// Waits briefly. It returns a reading only if the device has shown that it is alive since the
  /// last call.
  virtual std::optional<Reading> poll() = 0;
  virtual void send(const Command& command) = 0;
};

/// Returns a device that calls `connect` and polls the link, on its own thread. A link is replaced
/// if it throws, gives no first reading within `first_reading_timeout`, or later gives none within
/// `services.timeout`. An unsent command is dropped with its link, or after half the timeout, so
/// that no command is sent late.
std::unique_ptr<Device> poll_on_thread(const DeviceServices& services,
                                       Duration first_reading_timeout,
                                       std::function<std::unique_ptr<DeviceLink>()> connect);

}  // namespace takt
