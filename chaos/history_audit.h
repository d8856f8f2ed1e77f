#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "agents/protocol/machine_log.h"
#include "chaos/change_audit.h"

// Checks of guarantee 7 of docs/operations.md. They share no logic with the agents. Each returns
// the first violation that it finds, if any.

namespace takt {

/// What lost journals excuse in the history.
struct HistoryGaps {
  bool has_lost_journal = false;
  bool has_lost_book = false;  ///< Whether the coordinator's journal was among them.
  /// The events that the coordinator had stored, and has lost.
  std::vector<HistoryEvent> lost_events;
  /// For a machine that has lost its journal, the sequence number of its last start before it was
  /// recovered.
  std::map<MachineId, std::uint64_t> last_unreported;
  /// The orders from before the coordinator's last loss. They may be accepted, changed or closed a
  /// second time.
  std::set<std::string> disturbed_orders;
};

/// Checks that the events among `entries` continue the numbers of the archive, so that none is
/// skipped and none is used twice. Call it before the entries reach the coordinator's disk. If
/// the archive is spoiled, the first number may be higher.
std::optional<GuaranteeViolation> audit_event_numbers(const MemoryArchive& archive, bool is_spoiled,
                                                      const std::vector<JournalEntry>& entries);

/// What really happened in a run, as it was seen from outside the history.
struct RealPast {
  const std::vector<Attempt>* attempts;
  const std::vector<OrderEntry>* orders;
  const std::vector<ChangeAudit::Change>* changes;
  const HistoryGaps* gaps;
};

/// Checks that the coordinator's history has each attempt, order, change and fence exactly once,
/// and that it has no others, apart from the `gaps`. Call it when the shop has come to rest.
std::optional<GuaranteeViolation> audit_history(const SimDisks& disks, const RealPast& past,
                                                const Names& names);

}  // namespace takt
