#pragma once

#include <cstdint>

namespace takt {

/// A point in the life of one agent's journal. It lets peers notice a journal that is new or has
/// gone back in time: see agents/recovery/journal_guard.h.
struct JournalPosition {
  /// Identifies one run of the agent. Two runs differ in it even if both began from one copy of a
  /// journal. It is 0 for "no position".
  std::uint64_t run = 0;
  /// Rises with each change that the agent syncs, in this run and in earlier ones.
  std::uint64_t changes = 0;

  explicit operator bool() const { return run != 0; }
  /// Whether `other` is in the same run, and not later.
  bool covers(const JournalPosition& other) const {
    return run == other.run && changes >= other.changes;
  }
  bool operator==(const JournalPosition&) const = default;
};

/// What each packet says about the journals at its two ends. Release 0.1 leaves it empty.
struct JournalHeader {
  /// The last recovery that the sender has been through, or 0.
  std::uint64_t generation = 0;
  JournalPosition position;  ///< Of the sender's journal.
  /// The end of an earlier run in the sender's journal: the run that the receiver last saw.
  JournalPosition ancestor;
  JournalPosition seen;  ///< The latest position of the receiver's journal that the sender knows.
};

}  // namespace takt
