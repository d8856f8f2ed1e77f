#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "agents/protocol/controller_messages.h"
#include "node/storage/journal.h"
#include "node/storage/state_directory.h"
#include "node/system/event_loop.h"

// The interface between a driver and a real machine. docs/controllers.md describes the handshake.
namespace takt {

/// Numbers the commands to one device. It starts at 1 and wraps around, and 0 means no command. It
/// fits in one Modbus register, so it is always read and written atomically.
using CommandId = std::uint16_t;

/// The command to a device to do one attempt at an operation. Its durations are in real time.
struct Command {
  CommandId id = 0;
  std::string order;
  std::string operation;
  std::string stage;
  std::string family;
  std::uint32_t attempt = 1;
  Duration setup;
  Duration time;

  /// Returns the command as one line of JSON, with no newline.
  std::string json() const;
};

/// The PackML state numbers. A device may report others, which all count as a breakdown.
enum class PackMl : std::uint16_t {
  stopped = 2,
  starting = 3,
  idle = 4,
  execute = 6,
  held = 11,
  resetting = 15,
  completing = 16,
  complete = 17
};

/// A device's report on its state. Each id is that of the last command that the device started,
/// finished or failed, or 0. So each stays true even if it is read late, or apart from the others.
struct Reading {
  CommandId started = 0;
  CommandId done = 0;
  CommandId failed = 0;
  PackMl state = PackMl::stopped;

  /// It throws `InputError` unless all four fields are whole numbers from 0 to 65535.
  static Reading parse(std::string_view json);

  bool is_running() const { return started != 0 && started != done && started != failed; }
  /// Whether the device can accept a new command.
  bool is_ready() const {
    return !is_running() && (state == PackMl::idle || state == PackMl::complete);
  }
  /// Returns `up` or `broken`, according to `state`.
  Condition condition() const;
};

/// A real machine, as its driver sees it. Only the loop's thread may use it, and no call waits for
/// the machine.
class Device {
 public:
  Device() = default;
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  virtual ~Device() = default;

  /// Returns the latest reading. It is empty if the connection has failed, or if there was no
  /// reading within the timeout.
  virtual std::optional<Reading> reading() = 0;
  /// Sends the command once and soon, or not at all. A device that stores it may throw `DiskError`.
  virtual void command(const Command& command) = 0;
};

/// What a driver provides to its device. The objects that it points to outlive the device.
struct DeviceServices {
  std::string machine;
  EventLoop* loop;
  const NodeDirectory* node_directory;
  Journal* journal;
  /// A device that has not reported for this long is silent.
  Duration timeout;
};

/// Opens a device whose parameters have been validated. Nothing is opened before the call.
using OpenDevice = std::function<std::unique_ptr<Device>(const DeviceServices&)>;

}  // namespace takt
