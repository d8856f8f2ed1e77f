#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "agents/protocol/controller_messages.h"

// What a device reports. docs/controllers.md describes the handshake.
namespace takt {

/// Numbers the commands to one device. It starts at 1 and wraps around, and 0 means no command. It
/// fits in one Modbus register, so it is always read and written atomically.
using CommandId = std::uint16_t;

/// The PackML state numbers that Takt tells apart. All others count as a breakdown.
enum class PackMl : std::uint16_t {
  clearing = 1,
  stopped = 2,
  starting = 3,
  idle = 4,
  execute = 6,
  stopping = 7,
  aborting = 8,
  aborted = 9,
  held = 11,
  resetting = 15,
  completing = 16,
  complete = 17
};

/// Returns a name such as "Idle". It is empty for a number that PackML does not define.
std::string_view name_of(PackMl state);
/// Returns text such as "4 (Idle)".
std::string text_of(PackMl state);

/// Makes text that may quote a device safe to log and to send: short, and on one line.
std::string printable_text(std::string_view text);

/// A device's report on its state. Each id is that of the last command that the device started,
/// finished or failed, or 0. So each stays true even if it is read late, or apart from the others.
struct Reading {
  CommandId started = 0;
  CommandId done = 0;
  CommandId failed = 0;
  PackMl state = PackMl::stopped;
  /// The device's heartbeat, if it checks the age of commands. See `Command::AgeLimit`.
  std::optional<std::uint64_t> heartbeat;

  /// It throws `InputError` unless the first four fields are whole numbers from 0 to 65535.
  static Reading parse(std::string_view json);

  bool mentions(CommandId id) const { return started == id || done == id || failed == id; }
  /// Returns an id that follows `last`, and that the reading does not mention. If the device echoes
  /// an id that is a little ahead of `last`, the result follows that, so that ids count upward.
  CommandId next_id(CommandId last) const;
  /// Whether the device claims to have a command in progress.
  bool is_running() const { return started != 0 && started != done && started != failed; }
  /// Whether the machine is in a state in which it waits for work.
  bool is_resting() const { return state == PackMl::idle || state == PackMl::complete; }
  /// Whether the machine is in a state in which it works on a job.
  bool is_working() const {
    return state == PackMl::starting || state == PackMl::execute || state == PackMl::completing;
  }
  /// Whether the machine is in a state that ends its job, unlike Held and Suspended.
  bool is_stopped() const;
  /// Returns `up` or `broken`, according to `state`.
  Condition condition() const {
    return is_resting() || is_working() || state == PackMl::resetting ? Condition::up
                                                                      : Condition::broken;
  }
  /// Returns text such as "started 7, done 6, failed 0, state 6 (Execute)".
  std::string text() const;
};

}  // namespace takt
