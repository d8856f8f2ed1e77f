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

namespace takt {

/// Numbers the commands to one device, from 1, and wraps. It fits one register, so it cannot tear.
using CommandId = std::uint16_t;

/// One attempt at an operation, as a device is told of it. Times are real ones.
struct Command {
  CommandId id = 0;
  std::string order;
  std::string operation;
  std::string stage;
  std::string family;
  std::uint32_t attempt = 1;
  Duration setup;
  Duration time;

  std::string json() const;
};

/// PackML's numbers. A machine may report others, which all count as a breakdown.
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

/// What a device says of itself. Each echo is the last command of which that is true, or 0; so one
/// that is read late, or in pieces, still never tells a falsehood.
struct Reading {
  CommandId started = 0;
  CommandId done = 0;
  CommandId failed = 0;
  PackMl state = PackMl::stopped;

  /// It throws `InputError`.
  static Reading parse(std::string_view json);

  bool is_running() const { return started != 0 && started != done && started != failed; }
  bool is_ready() const {
    return !is_running() && (state == PackMl::idle || state == PackMl::complete);
  }
  Condition condition() const;
};

/// A real machine, as its driver sees it. No call blocks.
class Device {
 public:
  Device() = default;
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  virtual ~Device() = default;

  /// Nothing, unless it has been heard lately.
  virtual std::optional<Reading> reading() = 0;
  /// It goes out once and soon, or never.
  virtual void command(const Command& command) = 0;
};

/// What a device may use. All outlive it.
struct DeviceServices {
  std::string machine;
  EventLoop* loop;
  const NodeDirectory* node_directory;
  Journal* journal;
  Duration timeout;  ///< after which a device that is not heard is silent
};

/// A kind's parameters, read and judged; it opens nothing until it is called.
using OpenDevice = std::function<std::unique_ptr<Device>(const DeviceServices&)>;

}  // namespace takt
