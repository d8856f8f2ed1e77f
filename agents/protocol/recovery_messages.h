#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "agents/protocol/custody_messages.h"
#include "agents/protocol/job.h"

// The messages with which agents notice a faulty journal, and recover from it. All but `Dispatched`
// travel outside any packet, because they must work when the links do not. They are repeated until
// they have had their effect. agents/recovery/journal_guard.h explains how they work together.

namespace takt {

/// Why a journal cannot be trusted. It is also a fact: an agent that has it in its journal serves
/// nothing until it is recovered.
struct JournalFault {
  enum class Reason : std::uint8_t {
    missing,   ///< The journal was not there, and this is a new one.
    damaged,   ///< This is what could be read of the journal.
    stale,     ///< A peer has seen a state of it that it lacks: it is new, or an old copy.
    restored,  ///< It comes from a backup.
  };

  Reason reason = Reason::stale;
  std::string detail;  ///< For a person, without a full stop. It may be empty.
  /// For `stale`, the peer that has seen more, if that is known.
  std::optional<Address> witness;
  /// A machine's last epoch in which a peer has seen it. Only a later fence lets it rejoin.
  std::uint32_t epoch = 0;

  /// Such as "its journal is damaged: " and the detail.
  std::string text(const Names& names) const;
};

/// "missing", "damaged", "stale" or "restored".
std::string_view name_of(JournalFault::Reason reason);

/// The answer to a packet that the sender cannot trust yet. It is also the heartbeat of an agent
/// that serves nothing.
struct JournalStatus {
  static constexpr MessageTraits kTraits{
      .directions = kCoordinatorToStage | kCoordinatorToMachine | kStageToCoordinator |
                    kStageToStage | kStageToMachine | kMachineToCoordinator | kMachineToStage,
      .best_effort = true};

  JournalHeader header;
  std::uint32_t epoch = 0;  ///< As in a `Packet`.
  std::optional<JournalFault> fault;
  /// The recovery for which the sender is suspended, or 0.
  std::uint64_t surveyed = 0;

  std::string text(const MessageFormat& format) const {
    return fault ? fault->text(*format.names) : surveyed > 0 ? "suspended" : "journal status";
  }
};

/// Coordinator to every agent: stop working for this recovery, and send a page of your facts.
struct Survey {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage | kCoordinatorToMachine,
                                         .best_effort = true};

  std::uint64_t generation = 0;
  std::uint64_t first = 0;  ///< The number of facts that the coordinator already has.

  static std::string text(const MessageFormat& /*format*/) { return "survey"; }
};

/// See agents/protocol/facts.h.
struct FactList;

/// The answer to a `Survey`: a page of the facts in a suspended agent's journal.
struct Inventory {
  static constexpr MessageTraits kTraits{.directions = kStageToCoordinator | kMachineToCoordinator,
                                         .best_effort = true};

  /// As in the survey. If the agent knows a later recovery, it is that one, and there are no facts.
  std::uint64_t generation = 0;
  std::uint64_t run = 0;  ///< Pages fit together only if they are from one run of the agent.
  std::uint64_t first = 0;
  std::uint64_t total = 0;
  std::shared_ptr<const FactList> page;  ///< Never null.

  static std::string text(const MessageFormat& /*format*/) { return "inventory"; }
};

/// Coordinator to an agent of an earlier generation: forget your links, and work again.
struct Resume {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage | kCoordinatorToMachine,
                                         .best_effort = true};

  std::uint64_t generation = 0;
  /// Whether the agent still holds the jobs of its inventory. If not, others now hold them.
  bool keeps_jobs = false;
  /// A stage listens to no other agent until it has this many messages from the coordinator.
  std::uint64_t preamble = 0;
  std::vector<MachineEpoch> epochs;

  std::string text(const MessageFormat& /*format*/) const {
    return keeps_jobs ? "resume" : "resume with no jobs";
  }
};

/// Coordinator to stage, after a recovery: the copy of a job that this machine holds from it.
struct Dispatched {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage};

  MachineId machine;
  std::uint32_t started = 0;       ///< As in `RoutedJob`.
  std::shared_ptr<const Job> job;  ///< Never null.

  std::string text(const MessageFormat& /*format*/) const {
    return "copy of " + MessageFormat::job(*job);
  }
};

/// What a recovery has done.
struct RecoveryReport {
  std::uint64_t generation = 0;
  Time time;
  std::vector<Address> recovered;  ///< The agents whose journals were faulty.
  std::vector<MachineId> fenced;   ///< The machines that did not answer, and were left out.
  /// The jobs that no agent held any more. Those in doubt are not counted in `rebuilt_jobs`.
  std::uint32_t rebuilt_jobs = 0;
  std::uint32_t doubted_jobs = 0;
  std::uint32_t rebuilt_orders = 0;  ///< The orders that were found on the floor alone.
  /// Whether the coordinator's journal was faulty, so that the book may lack orders.
  bool orders_may_be_missing = false;
  /// The ids of the orders that were found on the floor, but were cancelled as they could not be
  /// rebuilt.
  std::vector<std::string> abandoned_orders;
  /// What it could not know, as sentences for a person, without a full stop.
  std::vector<std::string> unknown;
};

}  // namespace takt
