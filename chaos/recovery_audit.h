#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "chaos/history_audit.h"
#include "chaos/trial.h"
#include "launch/emulation/emulated_machines.h"

namespace takt {

/// Knows which journals a trial has spoiled, and checks what the agents make of that: no sound
/// journal is called faulty, and no order disappears unless a lost journal explains it and the
/// recovery says so. It shares no logic with the agents.
class RecoveryAudit {
 public:
  /// All four must outlive it.
  RecoveryAudit(const SimDisks& disks, EmulatedMachines& machines, const Names& names,
                JournalCounts& counts)
      : disks_(&disks), machines_(&machines), names_(&names), counts_(&counts) {}

  /// Call it just before the agent's disk is replaced with `spoiled`.
  void on_spoil(Address agent, const SimDisk& spoiled);
  /// Call it just after the entries have reached the disk of `owner`. It returns the first
  /// violation, if any.
  std::optional<GuaranteeViolation> after_write(Address owner,
                                                const std::vector<JournalEntry>& entries);

  /// Whether the agent's journal was spoiled, and has not been reset since.
  bool is_spoiled(Address agent) const { return spoiled_.contains(agent); }
  /// Whether no journal is spoiled, and no recovery is in progress. Only then do the disks together
  /// show where every job is.
  bool is_settled() const;
  /// Whether it is settled, and every agent also has all that it needs from the coordinator to work
  /// again after the last recovery.
  bool has_resumed() const;
  /// Returns a violation unless the shop is settled.
  std::optional<GuaranteeViolation> audit_end() const;
  /// Whether some fenced machine has not learned of its fence.
  bool has_unknown_fence() const;
  /// The last recovery that the coordinator has finished, or 0.
  std::uint64_t generation() const { return generation_; }

  /// The ids of the orders that the coordinator has stored, and then lost with its journal.
  const std::set<std::string>& lost_orders() const { return lost_; }
  const HistoryGaps& history_gaps() const { return gaps_; }
  /// Whether jobs may be missing that only a second recovery will rebuild.
  bool may_have_unnoticed_reset() const { return !reset_twice_.empty(); }
  /// Call it long after the last fault. Every spoiled journal must then have been noticed.
  std::optional<GuaranteeViolation> audit_noticing() const;

 private:
  /// The highest values that an agent has ever stored.
  struct Peak {
    std::uint64_t generation = 0;
    std::uint32_t epoch = 0;
  };

  /// Returns whether the entry resets a journal, so that what it lacked no longer matters.
  bool note_entry(Address owner, const JournalEntry& entry);
  void note_coordinator_fact(const Fact& fact);
  std::optional<GuaranteeViolation> audit_report(const RecoveryReport& report);
  std::optional<GuaranteeViolation> audit_book(const RecoveryReport& report);
  /// The orders of which a sound journal has a job, apart from those of fenced machines.
  std::set<std::string> orders_on_floor(const RecoveryReport& report) const;
  bool may_be_accused(Address agent);
  GuaranteeViolation falsely_accused(Address agent) const;

  const SimDisks* disks_;
  EmulatedMachines* machines_;
  const Names* names_;
  JournalCounts* counts_;

  std::set<Address> spoiled_;
  /// The agents that lost their journals right after a fence or a recovery, and have entered the
  /// same epoch and generation again. A peer that saw them the first time is right to call them
  /// stale.
  std::set<Address> reset_twice_;
  std::map<Address, Peak> peaks_;
  std::map<MachineId, std::uint32_t> fenced_epochs_;
  std::uint64_t generation_ = 0;
  std::set<std::string> accepted_;
  std::set<std::string> closed_;
  std::set<std::string> lost_;
  HistoryGaps gaps_;
};

}  // namespace takt
