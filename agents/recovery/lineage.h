#pragma once

#include <cstdint>
#include <map>

#include "agents/agent.h"

namespace takt {

/// Whether a journal with this state and position has been through `seen`. A position from before
/// its oldest known run passes, as it cannot be checked.
bool has_been_through(const JournalState& state, const JournalPosition& position,
                      const JournalPosition& seen);

/// Where an agent's journal has been, and where it has seen those of its peers.
///
/// An agent follows a peer into a new run only if that run descends from what it has seen. So it
/// keeps the proof against a journal that has gone back in time, however long that journal is used.
class Lineage {
 public:
  /// The most earlier runs that a journal remembers.
  static constexpr std::size_t kMaxAncestors = 256;

  void recall(const JournalState& state) { state_ = state; }
  void recall(const JournalPosition& position) { position_ = position; }
  void recall(const PeerPosition& seen) { seen_[seen.peer] = seen; }

  const JournalState& state() const { return state_; }
  /// Returns a value for `JournalPosition::run` that differs from those of all other runs.
  std::uint64_t new_run(const Turn& turn) const;
  void begin_run(Turn& turn);
  /// Moves the position on if the turn syncs anything. Call it before the turn's `header_for`.
  void note_turn(Turn& turn);

  /// `epoch` is that of the link, here and below.
  JournalHeader header_for(Address peer, std::uint32_t epoch) const;
  /// It is empty if the peer was not seen. A fence ends what was seen of a machine.
  JournalPosition seen_of(Address peer, std::uint32_t epoch) const;

  /// Whether the header shows that this journal is new, or an old copy.
  bool is_disproved_by(const JournalHeader& header) const;
  /// Takes what the peer has seen of this journal. Returns whether `header_for` has changed.
  bool note_seen_by(Address peer, const JournalPosition& seen);
  /// Follows the peer's journal. It returns false, and changes nothing, if the header does not show
  /// that the journal descends from what was seen.
  bool follow(Address peer, std::uint32_t epoch, const JournalHeader& header, Turn& turn);

 private:
  JournalState state_;
  JournalPosition position_;
  std::map<Address, PeerPosition> seen_;
  /// For each peer that has missed the last run, the end of the run that it has seen.
  std::map<Address, JournalPosition> ancestors_for_;
};

}  // namespace takt
