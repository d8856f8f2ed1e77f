#pragma once

#include <map>
#include <optional>
#include <set>

#include "chaos/sim_cluster.h"

namespace takt {

/// Judges the fourth promise, by two looks at a shop in which one agent has long been down and all
/// else is well.
class OutageChecker {
 public:
  /// Takes the first look. The rig must outlive it.
  OutageChecker(SimCluster& cluster, Address victim)
      : cluster_(&cluster), victim_(victim), first_(look()) {}

  /// Takes the second. Between them, no stage may have given the victim a job, and no other machine
  /// may have stood idle while its agent held one, unless that was timed.
  std::optional<Breach> verdict() const;

 private:
  struct Look {
    std::set<Leg> given;               ///< to the victim
    std::map<Leg, MachineId> unbegun;  ///< held by a machine that is free to work
    std::map<MachineId, Time> idle_since;
  };

  Look look() const;

  SimCluster* cluster_;
  Address victim_;
  Look first_;
};

}  // namespace takt
