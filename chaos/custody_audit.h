#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "chaos/sim_disk.h"

// Checks of the agents' simulated disks, which show what would remain if every agent lost power
// now. They share no logic with the agents. Each audit returns the first violation that it finds,
// if any.

namespace takt {

struct GuaranteeViolation {
  int guarantee = 0;  ///< Its number in docs/operations.md.
  std::string what;
};

/// Checks that the coordinator has stored at least `acknowledged` orders, and that each released
/// job has exactly one holder. Jobs are not counted during a fence, because some may then exist
/// only as copies at the stages that dispatched them.
std::optional<GuaranteeViolation> audit_custody(const SimDisks& disks, std::int64_t acknowledged);

/// Checks that no fence is in progress, and that no job, copy of a job, outgoing message, revision,
/// drain or pending event is still stored, and no order outside the archive. Call it after every
/// order has closed.
std::optional<GuaranteeViolation> audit_leftovers(const SimDisks& disks, const Names& names);

/// The reliable messages that had been stored for sending at one moment, but not yet accepted. It
/// is used to measure how long the recovery from a fault takes.
class Backlog {
 public:
  /// Records the messages from or to any of `agents`.
  Backlog(const SimDisks& disks, const std::set<Address>& agents);

  /// Returns whether all of them have since been accepted, or made void by a fence.
  bool is_cleared(const SimDisks& disks);

 private:
  /// The latest message on one link.
  struct LastSent {
    Address from;
    Address to;
    std::uint32_t epoch = 0;
    std::uint64_t number = 0;
  };

  std::vector<LastSent> unaccepted_;
};

}  // namespace takt
