#pragma once

#include <cstdint>
#include <string>

#include "node/mtconnect/stream.h"

namespace takt::mtconnect {

/// What shows that a machine has finished a piece.
enum class DoneOn : std::uint8_t { program_completed, part_count, ready, button };

/// Follows one job through the changes of its machine. It counts only what the machine has shown,
/// so it may count too few pieces, and a person then ends the job. It can be stored.
struct PieceCounter {
  DoneOn done_on = DoneOn::program_completed;
  /// How many pieces end the job. With 0, only a person ends it.
  std::int64_t target = 0;

  /// Whether the machine has been between programs since the job was offered. A program that was
  /// under way before that belongs to other work.
  bool was_free = false;
  bool is_in_cycle = false;
  /// Whether the present or the last cycle has given a piece.
  bool has_result = false;
  /// Whether a part of the stream was missed. The part count then makes up for missed cycles.
  bool had_gap = false;
  std::int64_t cycles = 0;
  std::int64_t counted_parts = 0;
  std::int64_t last_part_count = -1;
  /// The machine's time stamps for the start of the first cycle, and of the latest one.
  std::string first_start;
  std::string latest_start;
  bool has_started = false;

  bool operator==(const PieceCounter&) const = default;

  void observe(const Change& change);
  /// Forgets the cycles that have ended, because they were not this job's.
  void forget_ended_cycles();

  std::int64_t pieces() const;
  bool is_done() const;
  /// Whether the last cycle has ended with no sign of a piece, as after a reset or in a gap.
  bool is_unsure() const {
    return has_started && !is_in_cycle && !has_result && done_on != DoneOn::button;
  }

 private:
  void observe_execution(const Change& change);
  void observe_part_count(const Change& change);
  void note_start(const Change& change);
};

}  // namespace takt::mtconnect
