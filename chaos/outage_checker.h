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
      : cluster_(&cluster), victim_(victim), first_(observe()) {}

  /// Takes the second. Between them, no stage may have given the victim a job, and no other machine
  /// may have stood idle while its agent held one, unless that was timed.
  std::optional<GuaranteeViolation> check() const;

 private:
  struct Observation {
    std::set<Leg> routed_to_victim;      ///< to the victim
    std::map<Leg, MachineId> startable;  ///< held by a machine that is free to work
    std::map<MachineId, Time> idle_since;
  };

  Observation observe() const;

  SimCluster* cluster_;
  Address victim_;
  Observation first_;
};

}  // namespace takt
