#pragma once

#include <optional>
#include <vector>

#include "agents/protocol/machine_log.h"
#include "chaos/change_audit.h"

// Checks of guarantee 7 of docs/operations.md. They share no logic with the agents. Each returns
// the first violation that it finds, if any.

namespace takt {

/// Checks that the events among `entries` continue the numbers of the archive, so that none is
/// skipped and none is used twice. Call it before the entries reach the coordinator's disk.
std::optional<GuaranteeViolation> audit_event_numbers(const MemoryArchive& archive,
                                                      const std::vector<JournalEntry>& entries);

/// What really happened in a run, as it was seen from outside the history.
struct RealPast {
  const std::vector<Attempt>* attempts;
  const std::vector<OrderEntry>* orders;
  const std::vector<ChangeAudit::Change>* changes;
};

/// Checks that the coordinator's history has each attempt, order, change and fence exactly once,
/// and that it has no others. Call it when the shop has come to rest.
std::optional<GuaranteeViolation> audit_history(const SimDisks& disks, const RealPast& past,
                                                const Names& names);

}  // namespace takt
