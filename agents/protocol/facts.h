#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "agents/protocol/messages.h"

// The facts that an agent stores in its journal, so that it can continue after a crash. A fact is a
// piece of state, and not an input to replay, so a newer release can read it. Storing a fact
// replaces any other fact with the same key.

namespace takt {

/// The agent's latest incarnation.
struct Identity {
  std::uint64_t boot = 0;   ///< The number of times that the agent has started.
  std::uint32_t epoch = 0;  ///< A machine's own epoch. It is 0 for other agents.
};

/// The counters of the link to one peer, in one epoch.
struct LinkCount {
  Address peer;
  std::uint32_t epoch = 0;
  std::uint64_t sent = 0;      ///< The number of the last reliable message sent to the peer.
  std::uint64_t accepted = 0;  ///< The number of the last reliable message accepted from the peer.
};

/// A reliable message that its receiver has not acknowledged.
struct Outgoing {
  Address to;
  std::uint64_t number = 0;
  std::shared_ptr<const Contents> contents;
};

/// A job in this agent's custody, as it was when it arrived or was queued again for rework.
struct HeldJob {
  Time since;
  std::shared_ptr<const Job> job;
};

/// A stage's copy of a job that it dispatched to a machine. The stage keeps it until the next
/// holder sends `Arrived`.
struct RoutedJob {
  MachineId machine;
  std::uint32_t epoch = 0;    ///< The machine's epoch when the job was dispatched.
  std::uint32_t started = 0;  ///< The last attempt for which the machine requested a lease, or 0.
  std::shared_ptr<const Job> job;
};

/// The progress of a fence. A stage erases it when it has finished its part. The coordinator keeps
/// it, as the record of the machine's epoch.
struct Fencing {
  MachineId machine;
  std::uint32_t epoch = 0;  ///< The new epoch.
  /// The number of messages still to come: `Fence` at a stage, and `Fenced` at the coordinator.
  std::uint32_t awaited = 0;
  std::uint32_t reissued = 0;  ///< At the coordinator, the sum of `Fenced::reissued`.
};

/// What a machine is set up for, and what it is running.
struct MachineWork {
  Tooling tooling;
  std::optional<Start> running;  ///< It is stored before it is sent to the controller.
  bool cancelled = false;        ///< Whether the running job's order has been cancelled.
  /// The running job's working time before `working_since`, which is `kNever` while it is paused.
  Duration worked;
  Time working_since = kNever;
  Tooling last_tooling;  ///< What it is set up for if the running job turns out never to begin.
};

/// What a machine has already put into the history. A fence does not erase it.
struct EventLogState {
  /// The last attempt that was sent to the controller, until it ends.
  struct Attempt {
    Start start;  ///< It has a label.
    std::optional<Time> started;
    bool is_paused = false;
    /// As in `MachineWork`.
    Duration worked;
    Time working_since = kNever;
  };

  std::uint64_t count = 0;  ///< The number of events so far.
  bool is_broken = false;
  std::optional<Attempt> attempt;
};

/// The mark of the last event that the coordinator has stored from a machine.
struct EventCursor {
  MachineId machine;
  EventMark mark;
  /// The history may lack events of this machine for the orders with lower numbers.
  OrderNumber complete_from = 0;
};

/// The totals of all that the coordinator has moved to its archive.
struct ArchiveTotals {
  std::uint64_t last_event = 0;
  OrderNumber next_order = 0;  ///< No archived order has this number, or a higher one.
  OrderCounts orders;          ///< `open` is 0.
};

/// An order whose jobs a stage hands to the coordinator, from `Cancel` until `Forget`.
struct CancelledOrder {
  OrderNumber order = 0;
};

/// One number that a rule has learned. The rule chooses the name, and uses the fields after `value`
/// as further keys where it needs them. Times are in microseconds.
struct LearnedParameter {
  std::string name;
  double value = 0;
  ProductId product;
  MachineId machine;
  StageId stage;
  std::uint32_t operations = 0;

  bool operator==(const LearnedParameter&) const = default;
};

/// All the learned parameters of one agent.
struct Learned {
  std::vector<LearnedParameter> parameters;
};

/// An order as the coordinator accepted it, or as it was last amended.
struct OrderTerms {
  OrderNumber number = 0;
  std::shared_ptr<const Order> order;
};

/// The progress of an order.
struct OrderState {
  OrderNumber number = 0;
  /// The release time of each part, or `kNever` for a part that has not been released.
  std::vector<Time> releases;
  std::uint32_t unfinished = 0;  ///< The number of unfinished jobs, in the pool or on the floor.
  std::uint32_t on_floor = 0;    ///< The number of jobs that were sent out and have not come back.
  Time last_end;  ///< The latest end of an operation, over the jobs that have come back.
  std::optional<Time> cancelled;
  bool scrapped = false;         ///< Whether it was cancelled because a job was scrapped.
  std::optional<Time> forecast;  ///< The completion time that the stages have forecast.
  std::optional<Promise> promise;
  std::uint32_t revision = 0;  ///< As in `Revise`.
  bool paused = false;
  /// The least good quantity that any of its jobs has left, or 0 if no scrap was reported.
  Quantity yield = 0;
};

/// A closed order in the archive. It replaces the order's `OrderTerms` and `OrderState`.
struct PastOrder {
  std::shared_ptr<const Order> order;
  OrderState state;
};

/// Tells the archive to drop the events and the closed orders from before this time. It keeps the
/// newest event, and any event whose number is above that of a kept one.
struct Expiry {
  Time before;
};

/// The load that a released job adds to the machines on its fixed route.
struct Booking {
  JobId job;
  std::vector<MachineTime> loads;
  bool from_pool = false;  ///< False for an assembly, which does not wait in the pool.
  bool urgent = false;     ///< Whether its planned release time had come when it was released.
};

/// The past of a journal, and its part in recoveries. Its present position is a fact of its own.
struct JournalState {
  std::uint64_t generation = 0;  ///< As in `JournalHeader`.
  /// The last recovery that has asked for its facts. It is suspended while this is the higher.
  std::uint64_t surveyed = 0;
  std::uint64_t preamble = 0;              ///< As in `Resume`.
  std::vector<JournalPosition> ancestors;  ///< The ends of its latest runs, the oldest first.
};

/// The latest position of a peer's journal that this agent has seen.
struct PeerPosition {
  Address peer;
  std::uint32_t epoch = 0;  ///< As in `LinkCount`.
  JournalPosition position;
};

/// The coordinator's record of recoveries.
struct Recovery {
  /// An agent that kept its jobs in the last recovery, or that has messages to wait for.
  struct Member {
    Address agent;
    bool keeps_jobs = false;
    std::uint64_t preamble = 0;
    std::uint32_t epoch = 0;  ///< A machine keeps its jobs only until it is fenced.
  };

  // These two are for the recovery in progress, and as in the request.
  std::vector<MachineId> without;
  std::string user;
  std::optional<RecoveryReport> last;
  std::vector<Member> members;
};

/// On a restart, an agent recalls its facts in this order of kinds, except for the last three.
/// Those go to its archive: see `ArchiveReader`.
using Fact = std::variant<Identity, LinkCount, Outgoing, RoutedJob, Fencing, MachineWork,
                          CancelledOrder, Learned, OrderTerms, OrderState, Booking, HeldJob, Revise,
                          MachineUse, UserList, EventLogState, PendingEvent, EventCursor,
                          ArchiveTotals, JournalState, JournalPosition, PeerPosition, JournalFault,
                          Recovery, HistoryEvent, PastOrder, Expiry>;

struct FactList {
  std::vector<Fact> facts;
};

inline bool is_archived(const Fact& fact) {
  return std::holds_alternative<HistoryEvent>(fact) || std::holds_alternative<PastOrder>(fact) ||
         std::holds_alternative<Expiry>(fact);
}

/// Identifies a fact within one agent's journal. `key_of` defines the fields for each kind.
struct FactKey {
  std::size_t kind = 0;  ///< The index of the fact's type in `Fact`.
  Address peer;          ///< The coordinator's address, for a kind that has no peer.
  std::uint64_t first = 0;
  std::uint64_t second = 0;

  template <typename Kind, std::size_t kIndex = 0>
  static constexpr FactKey of(Address peer, std::uint64_t first = 0, std::uint64_t second = 0) {
    if constexpr (std::is_same_v<std::variant_alternative_t<kIndex, Fact>, Kind>) {
      return {kIndex, peer, first, second};
    } else {
      return of<Kind, kIndex + 1>(peer, first, second);
    }
  }

  auto operator<=>(const FactKey&) const = default;
};

FactKey key_of(const Fact& fact);

/// A change to a journal.
struct JournalEntry {
  FactKey key;
  std::optional<Fact> fact;  ///< If it is empty, the fact with this key is erased.
};

}  // namespace takt
