#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "node/controllers/reading.h"

namespace takt {

/// The last `Start` that a driver accepted, and its outcome. The driver stores each change before
/// it sends any message about it, and sends each command to the device at most once. So no restart
/// or lost connection can repeat a job. If the device does not know the command, a person decides.
struct Handshake {
  /// The last two are failures of an attempt that never began. `unsent` means that its command
  /// never left Takt, and `recalled` that its job goes back to the agent, with no doubt.
  enum class Outcome : std::uint8_t { done, running, failed, unsent, recalled };

  /// The agent's number for the `Start`.
  std::uint64_t sequence = 0;
  /// The number of the command that was sent to the device.
  CommandId id = 0;
  Outcome outcome = Outcome::done;

  /// Whether the `Start` with this number is the next one, and no command is running.
  bool can_accept(std::uint64_t next) const {
    return next == sequence + 1 && outcome != Outcome::running;
  }
  /// Returns the handshake for `start`, with the id that `Reading::next_id` gives. It
  /// is empty unless `can_accept(start.sequence)`.
  std::optional<Handshake> accept_start(const Start& start, const Reading& reading) const;
  /// Returns the outcome that `reading` shows for this command. It is empty if the reading does not
  /// mention the command.
  std::optional<Outcome> outcome_in(const Reading& reading) const;
  /// Returns the answer to the agent's `Query`, without the token and what a station adds.
  State state(Condition condition) const;

  /// Returns the form that the journal stores: "SEQUENCE ID OUTCOME".
  std::string text() const;
  /// The inverse of `text`. The result is empty if the text is malformed.
  static std::optional<Handshake> parse(std::string_view text);
};

}  // namespace takt
