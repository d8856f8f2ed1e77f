#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "node/controllers/device.h"

namespace takt {

/// Compares a device's claim to run a command with the state of its machine. A PackML machine
/// ignores a start in Complete, and loses its job when it is stopped. In both cases it then rests,
/// while the device may go on claiming the command. The driver stores the watch in its journal.
struct StartWatch {
  /// What the device's states are worth. Some devices report Idle even while they work.
  enum class Reporting : std::uint8_t { unknown, all_states, idle_only };
  enum class Phase : std::uint8_t {
    waiting,    ///< The machine has not worked since the echo, or since it was last stopped.
    under_way,  ///< It has worked, so it may rest between two pieces, or until it is unloaded.
    stalled,    ///< Takt has given the command up.
    cleared,    ///< The machine's state has changed since then, so someone has attended to it.
  };

  Reporting reporting = Reporting::unknown;
  CommandId id = 0;  ///< The command that the device claims to run, or 0.
  Phase phase = Phase::waiting;
  PackMl stalled_in = PackMl::idle;
  Duration planned;  ///< The setup and processing time of the last command.
  /// The id in `started`, if that command has ended. `failed` may since have moved on to a command
  /// that the device refused, and the reading alone then looks like a running command.
  CommandId ended = 0;

  bool operator==(const StartWatch&) const = default;

  void observe(const Reading& reading);
  void give_up(const Reading& reading);

  // These take the reading that was observed last.
  /// Whether the machine rests, although it ought to be working.
  bool is_overdue(const Reading& reading) const;
  /// How long `is_overdue` may last before the command is given up.
  Duration time_limit(const Reading& reading, const DeviceTiming& timing) const;
  /// Whether the device can take a new command.
  bool is_ready(const Reading& reading) const {
    return reading.is_resting() && (id == 0 || phase == Phase::cleared);
  }

  /// Returns the form that the journal stores: its fields as numbers.
  std::string text() const;
  /// The inverse of `text`. The result is empty if the text is malformed.
  static std::optional<StartWatch> parse(std::string_view text);
};

}  // namespace takt
