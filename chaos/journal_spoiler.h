#pragma once

#include <functional>
#include <map>
#include <vector>

#include "chaos/sim_cluster.h"

namespace takt {

/// Loses, damages or turns back the journals of a `SimCluster`, as a lost disk, a flipped bit or a
/// restored backup does.
///
/// A host marks a journal that it knows to be faulty. Some lost and stale journals get no mark, so
/// that their peers must notice them. That works only if a peer has seen a later state of the
/// journal, and says so soon after the agent's start. Otherwise the journal is marked after all.
class JournalSpoiler {
 public:
  /// Starts a process again.
  using Restart = std::function<void(SimProcess&)>;
  /// The earlier state of each journal that is to be spoiled.
  using Backups = std::map<Address, SimDisk>;

  /// The cluster must outlive it, and must not deliver a message after it is destroyed.
  JournalSpoiler(SimCluster& cluster, Random random, Restart restart);

  /// Draws one agent, or several that share a computer.
  std::vector<Address> draw_victims();
  /// Replaces the journals, and returns the agents whose journals it has replaced. The caller must
  /// kill these at once. `kind` is one of the three faults of journals.
  std::vector<Address> spoil(Fault kind, const Backups& backups);

 private:
  /// A spoiled journal that has no mark, and whose agent has not been told yet.
  struct Unmarked {
    std::vector<JournalPosition> proofs;  ///< The later states that its peers have seen.
    std::uint32_t epoch = 0;
    Duration uptime;
  };

  bool may_spoil(const Backups& backups) const;
  SimDisk damage(const SimDisk& disk);
  std::vector<JournalPosition> find_proofs(Address agent, const SimDisk& spoiled,
                                           const Backups& victims) const;
  void watch(Address agent);
  void on_delivery(const Letter& letter);
  void mark_as_restored(Address agent);

  SimCluster* cluster_;
  Random random_;
  Restart restart_;
  std::map<Address, Unmarked> unmarked_;
};

}  // namespace takt
