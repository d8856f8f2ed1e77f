#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "node/controllers/device.h"
#include "node/controllers/station/press.h"
#include "node/controllers/station/work_log.h"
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
/// Each `now` is a time of the `SystemClock`.
struct StationState {
  /// `loaded` is only for a watched machine: Start has been pressed, but no program has started.
  enum class Phase : std::uint8_t { offered, loaded, running, done, failed };

  /// The last command, without its deadlines. Its id is 0 if there has been none.
  Command job;
  Phase phase = Phase::done;
  bool is_paused = false;
  bool is_down = false;
  bool is_withdrawn = false;
  bool is_recalled = false;
  /// It is empty if an earlier release has stored the job.
  std::optional<WorkLog> log;

  // The rest is only for a watched machine.
  /// The machine's time stamp for the end of the last job, if the machine has shown it.
  std::string ended_at;
  mtconnect::PieceCounter counter;
  mtconnect::Cursor cursor;
  Time read_until = kNever;  ///< When `cursor` was last at the end of the stream.
  Time cycle_began;          ///< When the machine's present cycle began.
  bool machine_has_problem = false;

  bool has_job() const { return phase != Phase::done && phase != Phase::failed; }
  bool has_begun_job() const { return phase == Phase::loaded || phase == Phase::running; }
  /// The handshake's `started` means that the job is on the page. `work` says whether it has begun.
  Reading reading(bool machine_can_work) const;
  std::optional<WorkReport> work(Time now) const;

  /// `watch` is empty for a station that watches no machine.
  void offer(const Command& command, const std::optional<WatchSettings>& watch, Time now);
  /// Takes a job off the page, unless it is running.
  void withdraw(Time now);
  /// Takes a job off the page without a warning, unless it has begun.
  void recall();
  /// Applies any press but a pick. If the press does not fit, it changes nothing, and returns why.
  std::optional<std::string> press(const Press& press, bool is_watched, Time now);
  void observe(const mtconnect::Change& change, const WatchSettings& watch, Time now);
  /// Keeps the lengths of its times. `restored` is the state that the journal had at the start.
  void on_clock_step(Duration step, Time now, const StationState& restored);
  /// Gives a log to an open job that an earlier release has stored.
  void upgrade(Time now);

  /// Returns the form that the journal stores.
  std::string text() const;
  /// The inverse of `text`. The result is empty if the text is malformed.
  static std::optional<StationState> parse(std::string_view text);

 private:
  std::optional<std::string> finish(const Press& press, Time now);
  /// A cycle that is under way belongs to the job, so the job began with it.
  void begin(Time now);
  void end(Phase outcome, Time now);
  void update_working_time(Time now);
  Time time_of(const mtconnect::Change& change, Time now) const;
};

std::string_view name_of(StationState::Phase phase);

}  // namespace takt
