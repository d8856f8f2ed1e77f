#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "node/controllers/device.h"

namespace takt {

/// The last start that a driver took, and what came of it. Each change is stored before anyone is
/// told, and a command goes to the device at most once. So no restart or lost link can repeat a
/// job: where the device shows no trace of one, a person is asked.
struct Handshake {
  enum class Outcome : std::uint8_t { done, running, failed };

  std::uint64_t sequence = 0;  ///< the agent's
  CommandId id = 0;            ///< the device's
  Outcome outcome = Outcome::done;

  /// With an id that no echo of the device could be mistaken for. Nothing if it cannot start now.
  std::optional<Handshake> take(const Start& start, const Reading& reading) const;
  /// What the reading says of the running command; nothing if it has no trace of it.
  std::optional<Outcome> find_in(const Reading& reading) const;
  State state(const Reading& reading) const;

  /// As a journal holds it: "SEQUENCE ID OUTCOME".
  std::string text() const;
  static std::optional<Handshake> parse(std::string_view text);
};

}  // namespace takt
