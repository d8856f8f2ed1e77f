#pragma once

#include <map>
#include <optional>
#include <set>
#include <utility>

#include "chaos/sim_cluster.h"

namespace takt {

/// Checks guarantee 4 of docs/operations.md. It compares two observations of a shop in which one
/// agent, the victim, has been down for a long time, while there is no other fault.
class OutageChecker {
 public:
  /// Makes the first observation. The cluster must outlive the checker.
  OutageChecker(SimCluster& cluster, Address victim)
      : cluster_(&cluster), victim_(victim), first_(observe()) {}

  /// Makes the second observation, and returns any violation. Between the two, no stage may have
  /// given the victim a job. No other machine may have stayed idle while its agent held a job,
  /// unless that job is paused or timed to start later. A machine that is out of use must hand its
  /// jobs back, and may keep only rework.
  std::optional<GuaranteeViolation> check() const;

 private:
  struct Observation {
    std::set<Leg> routed_to_victim;
    /// Jobs that an idle machine holds, and should start or hand back. Each is with the number of
    /// changes that it and its machine have had.
    std::map<std::pair<Leg, std::uint64_t>, MachineId> startable;
    std::map<MachineId, Time> idle_since;
  };

  Observation observe() const;

  SimCluster* cluster_;
  Address victim_;
  Observation first_;
};

}  // namespace takt
