#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "node/controllers/device.h"
#include "node/mtconnect/piece_counter.h"

namespace takt {

/// How a station follows its machine, if it has an MTConnect source.
struct WatchSettings {
  mtconnect::Source source;
  mtconnect::DoneOn done_on = mtconnect::DoneOn::program_completed;
  /// Whether one run of the program makes the whole job, and not one piece.
  bool is_one_cycle_per_job = false;
  /// Whether any program that starts is taken as the offered job, without a press of Start.
  bool starts_on_program = false;
};

/// All that a manual station knows. It is a value, so a change can be stored before it is applied.
struct StationState {
  /// `loaded` is only for a watched machine: Start has been pressed, but no program has started.
  enum class Phase : std::uint8_t { offered, loaded, running, done, failed };

  CommandId id = 0;
  std::string job = "null";  ///< The last command, as JSON.
  std::string order;
  Phase phase = Phase::done;
  bool is_down = false;
  bool is_withdrawn = false;
  /// The machine's time stamp for the end of the last job, if the machine has shown it.
  std::string ended_at;
  mtconnect::PieceCounter counter;
  mtconnect::Cursor cursor;

  bool has_job() const { return phase != Phase::done && phase != Phase::failed; }
  /// A job counts as started once it is shown, because the operator may then be working on it.
  Reading reading(bool machine_can_work) const;

  /// `watch` is empty for a station that watches no machine.
  void offer(const Command& command, const std::optional<WatchSettings>& watch);
  /// Takes a job off the page, unless it is running.
  void withdraw();
  /// Applies "start", "done" or "fail". It returns false if the press does not fit the phase.
  bool press(std::string_view action, bool is_watched);
  void observe(const mtconnect::Change& change, const WatchSettings& watch);

  /// Returns the form that the journal stores.
  std::string text() const;
  /// The inverse of `text`. The result is empty if the text is malformed.
  static std::optional<StationState> parse(std::string_view text);
};

std::string_view name_of(StationState::Phase phase);

}  // namespace takt
