#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "agents/protocol/change_messages.h"
#include "agents/protocol/controller_messages.h"
#include "agents/protocol/custody_messages.h"
#include "agents/protocol/history.h"
#include "agents/protocol/job.h"
#include "agents/protocol/machine_status.h"
#include "agents/protocol/programme.h"
#include "agents/protocol/recovery_messages.h"
#include "agents/protocol/requests.h"
#include "agents/protocol/station_messages.h"

// The messages that agents send to one another and to the desk, and `Message`, which can contain
// any message. The schemas in proto/ define the same messages on the wire.
//
// Between two agents, a message is reliable unless it is marked as best-effort. Reliable messages
// from one sender to one receiver arrive exactly once, and in order. A best-effort message may be
// lost, duplicated or late. Decisions may then be worse, but the shop stays correct.

namespace takt {

/// Passes a job and its custody to the receiver. A machine queues the job. A stage routes it, or
/// joins it to its assembly. The coordinator receives jobs that are finished, cancelled or in
/// doubt.
struct Handover {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage | kStageToCoordinator |
                                                       kStageToStage | kStageToMachine |
                                                       kMachineToStage | kMachineToCoordinator};

  JobPtr job;  ///< Never null.

  std::string text(const MessageFormat& /*format*/) const { return MessageFormat::job(*job); }
};

/// Stage to machine, best-effort: asks how long this job would stay with the machine.
struct Ask {
  static constexpr MessageTraits kTraits{.directions = kStageToMachine, .best_effort = true};

  std::uint64_t enquiry = 0;  ///< Identifies the bid round.
  std::uint32_t option = 0;  ///< Identifies the bid, as one round may ask about several operations.
  Ticket ticket;

  std::string text(const MessageFormat& format) const {
    return format.time("ask, time", ticket.time);
  }
};

/// Machine to stage, best-effort: the machine's bid, in answer to an `Ask`.
struct Forecast {
  static constexpr MessageTraits kTraits{.directions = kMachineToStage, .best_effort = true};

  std::uint64_t enquiry = 0;  ///< As in the `Ask`.
  std::uint32_t option = 0;   ///< As in the `Ask`.
  bool broken = false;
  std::uint64_t received = 0;  ///< The machine's `Receipt` for the stage that asked.
  Duration ahead;              ///< The work that would be done before the job, with its setups.
  Duration setup;              ///< The job's own setup.
  Duration repair;             ///< The expected time until a repair ends.
  /// The time until the job would be done: the three times above, the job's processing time, and
  /// any time off shift.
  Duration stay;
  Duration backlog;      ///< All the running and queued work, whatever its priority.
  float busy_share = 0;  ///< See `Activity::busy_share`.
  /// For a timed job, how much it would add to the total earliness and tardiness of the machine's
  /// timed jobs. See `Urgency::is_timed`.
  Duration added_deviation;

  std::string text(const MessageFormat& format) const {
    return format.time("forecast, stay", stay);
  }
};

/// Machine to its stages or to the coordinator, best-effort: the machine's whole state. It is sent
/// only if the policy needs it.
struct Status {
  static constexpr MessageTraits kTraits{.directions = kMachineToStage | kMachineToCoordinator,
                                         .best_effort = true};

  std::shared_ptr<const MachineStatus> status;  ///< Never null.

  std::string text(const MessageFormat& /*format*/) const { return "status, " + status->text(); }
};

/// Stage to the stage of a job's `Origin`, best-effort: how long the rest of the order is expected
/// to take from that origin. Routing rules learn from it. Under `priced`, the feedback for a job
/// that comes from the pool goes to the coordinator.
struct Feedback {
  static constexpr MessageTraits kTraits{
      .directions = kStageToStage | kStageToCoordinator, .best_effort = true, .passive = true};

  ProductId product;
  /// This field and the next two repeat the `Origin`.
  MachineId machine;
  StageId next;
  std::uint32_t operations = 0;
  /// The remaining time, minus the job's remaining mean work. Under `priced`, it is the minimum
  /// lead time, minus the job's least remaining work.
  Duration delay;
  /// Only under `priced`: the maximum lead time, minus the job's greatest remaining work.
  Duration max_delay;

  std::string text(const MessageFormat& format) const {
    return format.time("feedback, delay", delay);
  }
};

/// From the first stage of a flow line to the stages up to the bottleneck, best-effort: the first
/// stage's queue time has changed by this much. Only `brs+fdc` sends it.
struct DemandChange {
  static constexpr MessageTraits kTraits{
      .directions = kStageToStage, .best_effort = true, .passive = true};

  Duration change;

  std::string text(const MessageFormat& format) const {
    return format.time("demand change", change);
  }
};

/// Coordinator to stages, best-effort: the mean lateness of a product's completed orders.
struct Lateness {
  static constexpr MessageTraits kTraits{
      .directions = kCoordinatorToStage, .best_effort = true, .passive = true};

  ProductId product;
  Duration mean;

  std::string text(const MessageFormat& format) const { return format.time("lateness", mean); }
};

/// From a stage to the agents that may send it jobs, best-effort: how much work the stage has. It
/// is sent only if the dispatch rule needs it. Receivers count it down with `left_at`, so a stage
/// sends a new one only when that result would be wrong.
struct Workload {
  static constexpr MessageTraits kTraits{
      .directions = kStageToStage | kStageToMachine, .best_effort = true, .passive = true};

  Duration work;  ///< The waiting and running work, per machine.
  Time clear_at;  ///< When that work would be done.

  Duration left_at(Time now) const { return std::clamp(clear_at - now, Duration(), work); }

  std::string text(const MessageFormat& format) const { return format.time("workload", work); }
};

/// Stage or machine to coordinator, best-effort: where a job is, what a machine is doing, or both.
/// Projections start from these reports. The values are absolute, so a later report makes up for a
/// lost one.
struct Report {
  static constexpr MessageTraits kTraits{.directions = kStageToCoordinator | kMachineToCoordinator,
                                         .best_effort = true};

  enum class Phase : std::uint8_t { waiting, running, finished };
  struct Position {
    JobId job;
    RouteState state;                         ///< The state before `operation`.
    OperationIndex operation = kNoOperation;  ///< Only a waiting job can have none.
    Phase phase = Phase::waiting;
  };

  std::optional<Position> job;
  std::optional<Activity> machine;  ///< The sender's activity, if it is a machine.

  static Position of(const Job& job, Phase phase) {
    return {job.id, job.state, job.operation, phase};
  }

  std::string text(const MessageFormat& /*format*/) const {
    return job ? MessageFormat::number("report on order", job->job.order) : "report";
  }
};

/// The result of a projection for one open order.
struct ProjectedOrder {
  OrderNumber order = 0;
  Time release;       ///< The earliest release of its jobs, as given to the projection.
  Time end = kNever;  ///< Its completion, or `kNever` if the projection stopped before that.
};

/// One operation of a projection.
struct ProjectedOperation {
  JobId job;
  OperationIndex operation = 0;
  MachineId machine;
  Interval time;  ///< From the start of its setup, or from the start of the projection.
};

/// The result of a projection, which the coordinator receives from its own background task. It is
/// never sent over the network.
struct Projected {
  static constexpr MessageTraits kTraits{.task_result = true};

  std::shared_ptr<const std::vector<ProjectedOrder>> orders;  ///< Sorted by order number.
  Time first_change = kNever;                                 ///< When the first operation ends.
  /// Sorted by end. It is null unless `ShopState::lists_operations` was set.
  std::shared_ptr<const std::vector<ProjectedOperation>> operations;

  static std::string text(const MessageFormat& /*format*/) { return "projection"; }
};

/// The result of the background task for a quote: one state of the shop, projected without and with
/// the quoted order. It is never sent over the network.
struct Quoted {
  static constexpr MessageTraits kTraits{.task_result = true};

  std::shared_ptr<const std::vector<ProjectedOrder>> without;  ///< Sorted by order number.
  std::shared_ptr<const std::vector<ProjectedOrder>> with;     ///< The quoted order is the last.

  static std::string text(const MessageFormat& /*format*/) { return "quote"; }
};

/// To the coordinator, if the policy needs it: a job has finished `done` operations. A machine
/// sends it as a best-effort message. When a finished part arrives to be joined, that stage sends
/// it reliably, with `last` set.
struct Progress {
  static constexpr MessageTraits kTraits{.directions = kStageToCoordinator | kMachineToCoordinator};

  JobId job;
  std::uint32_t done = 0;
  bool last = false;

  bool is_best_effort() const { return !last; }
  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("progress of order", job.order);
  }
};

/// Coordinator to each stage on an order's routes, and from each stage to its machines: hand this
/// order's jobs to the coordinator. A running operation is finished first.
struct Cancel {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage | kStageToMachine};

  OrderNumber order = 0;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("cancel order", order);
  }
};

/// Coordinator to the stages that received `Cancel` or `Revise`: the order has no job left on the
/// floor, so they can forget it.
struct Forget {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage};

  OrderNumber order = 0;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("forget order", order);
  }
};

/// Coordinator to desk: a job has left the pool.
struct Released {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToDesk};

  JobId job;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("released a job of order", job.order);
  }
};

/// Stage to desk, best-effort: the forecast time until a job's order is complete. A stage sends it
/// when it routes a job from the pool, unless the coordinator runs projections. Where agents can
/// crash, it goes to the coordinator instead, and is sent again as `revised` at each later routing.
struct Outlook {
  static constexpr MessageTraits kTraits{
      .directions = kStageToDesk | kCoordinatorToDesk | kStageToCoordinator, .best_effort = true};

  JobId job;
  Duration remaining;
  bool revised = false;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("outlook for order", job.order);
  }
};

/// Coordinator to desk: the completion date that it has quoted for an accepted order.
struct Promised {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToDesk};

  OrderNumber order = 0;
  Promise promise;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("promise for order", order);
  }
};

/// Coordinator to desk: the order has no job left, in the pool or on the floor.
struct Closed {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToDesk};

  OrderNumber order = 0;
  bool cancelled = false;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("closed order", order);
  }
};

/// From a host to its agent: the system clock was set, so shop time has jumped. It is never sent
/// over the network.
struct ClockStep {
  static constexpr MessageTraits kTraits{};

  Duration by;  ///< It is negative if the clock was set back.

  std::string text(const MessageFormat& format) const { return format.time("clock step", by); }
};

/// The message that an agent receives from itself when its `Alarm` fires.
struct Wake {
  static constexpr MessageTraits kTraits{};

  /// On the virtual clock, the alarms of one instant fire in this order. Those of each reason wait
  /// until no message of the instant is left, so no result depends on how many hops a message
  /// takes.
  enum class Reason : std::uint8_t {
    event,     ///< A time has come that the agent was waiting for, such as the end of a transport.
    boot,      ///< The agent has started. The host sets this alarm.
    patience,  ///< In link time: a timeout, such as the one for forecasts.
    refresh,   ///< In link time: a machine repeats its status.
    release,   ///< Release, projections and the publishing of workloads.
    offer,     ///< A stage offers the jobs in its buffer to idle machines.
    pull,      ///< The coordinator releases jobs for machines that are still starving.
    dispatch,  ///< A machine chooses its next job.
    link,      ///< In link time: a custodian's timer. Its agent gets one with each heartbeat.
  };
  static constexpr std::size_t kReasons = 9;

  Reason reason = Reason::event;
  std::uint64_t token = 0;  ///< The agent chooses it, to recognise the alarm.

  bool is_in_link_time() const {
    return reason == Reason::patience || reason == Reason::refresh || reason == Reason::link;
  }

  static std::string text(const MessageFormat& /*format*/) { return "wake"; }
};

/// Any message. It cannot be copied, because a `Handover` owns its job: see `copy_of`.
using Message =
    std::variant<Wake, Handover, Ask, Forecast, Status, Feedback, DemandChange, Lateness, Progress,
                 Cancel, Forget, PlaceOrder, CancelOrder, Released, Outlook, Closed, Start, Query,
                 Started, Done, Down, Up, State, Packet, Beat, Starting, Arrived, Fence, Fenced,
                 Contact, Request, Reply, Programme, Underway, Promised, Workload, Report,
                 Projected, DeviceProblem, Revise, MachineUse, EventBatch, EventsStored, AskJobs,
                 JobList, Pick, UserList, Quoted, JournalStatus, Survey, Inventory, Resume,
                 Dispatched, ClockStep>;

/// What a `Packet` carries: a message between agents, which is never itself a packet.
struct Contents {
  Message message;
};

/// Copies a message. For a `Handover`, it copies the job too.
Message copy_of(const Message& message);

const MessageTraits& traits_of(const Message& message);

/// Whether the message's `directions` allow it from the one role to the other.
inline bool may_send(Address::Role from, Address::Role to, const Message& message) {
  return (traits_of(message).directions & direction(from, to)) != 0;
}

/// Whether the shop stays correct if the message is lost.
bool is_best_effort(const Message& message);

/// Describes the message in a few words, such as "job A1 casing/drill" or "forecast, stay 12".
std::string describe(const Message& message, const Names& names, TimeUnit unit);

}  // namespace takt
