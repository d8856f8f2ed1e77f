#pragma once

#include <vector>

#include "launch/emulation/emulated_machines.h"
#include "node/storage/journal.h"
#include "node/storage/state_directory.h"
#include "node/wire/codec.h"

namespace takt {

/// A floor that outlives its process, as real machines do: it stores each start before it takes it,
/// and all else follows from those.
class StoredMachines {
 public:
  /// The scenario and the codec must outlive it. It throws as a `Journal` does.
  StoredMachines(const Scenario& scenario, const NodeDirectory& node_directory, Codec& codec);

  EmulatedMachines& machines() { return machines_; }
  /// As `EmulatedMachines::hear`. A start that cannot be stored is not taken; its agent will
  /// command it again.
  void receive(const Letter& letter, Time now, std::vector<Letter>& out);

  /// No process has seen a later shop time than this, unless the disk was full.
  Time horizon() const { return horizon_; }
  Time last_start() const { return last_start_; }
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
