#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "chaos/sim_disk.h"

// Checks on the agents' disks, which show what would be left if all lost power now. They share no
// logic with the agents. Each returns what is wrong, or nothing.

namespace takt {

struct GuaranteeViolation {
  int guarantee = 0;
  std::string what;
};

/// Every acknowledged order is stored, and each job that is out has exactly one holder. While a
/// fence is under way, jobs are not counted: the keepers' copies stand in for them.
std::optional<GuaranteeViolation> audit_custody(const SimDisks& disks, std::int64_t acknowledged);

/// Once every order has closed: no fence is under way, and no job, copy or message is left.
std::optional<GuaranteeViolation> audit_leftovers(const SimDisks& disks, const Names& names);

/// The reliable messages that were stored for sending at one moment, and not yet accepted.
class Backlog {
 public:
  /// Those from or to any of `agents`.
  Backlog(const SimDisks& disks, const std::set<Address>& agents);

  /// Whether all have been accepted since, or voided by a fence.
  bool is_cleared(const SimDisks& disks);

 private:
  struct LastSent {
    Address from;
    Address to;
    std::uint32_t epoch = 0;
    std::uint64_t number = 0;
  };

  std::vector<LastSent> unaccepted_;
};

}  // namespace takt
