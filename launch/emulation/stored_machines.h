#pragma once

#include <vector>

#include "launch/emulation/emulated_machines.h"
#include "node/storage/journal.h"
#include "node/storage/state_directory.h"
#include "node/wire/codec.h"

namespace takt {

/// Makes `EmulatedMachines` survive a restart of this process, as real machines would. It stores
/// each start in a journal before the machine receives it. The rest of their state follows from the
/// starts. One thread at a time may use it.
class StoredMachines {
 public:
  /// Replays the starts in the node directory's journal. The scenario and the codec must outlive
  /// it. It throws what `Journal` throws, or `WireError` if a stored start cannot be decoded.
  StoredMachines(const Scenario& scenario, const NodeDirectory& node_directory, Codec& codec);

  EmulatedMachines& machines() { return machines_; }
  /// Works like `EmulatedMachines::receive`. A start that cannot be stored is dropped, and the
  /// machine's agent will send it again.
  void receive(const Letter& letter, Time now, std::vector<Letter>& out);

  /// An upper bound on the shop time that the emulation has reached, unless the disk was full.
  /// After a restart, the clock need not resume any later than this.
  Time horizon() const { return horizon_; }
  /// The shop time of the latest stored start.
  Time last_start() const { return last_start_; }
  /// Stores a new horizon. A disk error is ignored.
  void move_horizon(Time horizon);

 private:
  bool store(Journal::Change change);

  Codec* codec_;
  Journal journal_;
  EmulatedMachines machines_;
  std::uint64_t starts_ = 0;
  Time last_start_;
  Time horizon_;
};

}  // namespace takt
