#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "agents/protocol/controller_messages.h"
#include "agents/protocol/custody_messages.h"
#include "agents/protocol/job.h"
#include "agents/protocol/machine_status.h"
#include "agents/protocol/programme.h"
#include "agents/protocol/requests.h"

// What agents say to one another and to the desk. `proto/` gives the same messages on the wire.
// Reliable messages from one sender to one receiver arrive once each, in order. Hints may be lost,
// repeated or late.

namespace takt {

/// Passes custody of a job. To a machine it means "queue this"; to a stage, "route this" or "join
/// this"; to the coordinator, "this has left the floor", finished or cancelled.
struct Handover {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage | kStageToCoordinator |
                                                       kStageToStage | kStageToMachine |
                                                       kMachineToStage | kMachineToCoordinator};

  JobPtr job;

  std::string text(const MessageFormat& /*format*/) const { return MessageFormat::job(*job); }
};

/// Hint, stage to machine: how long would this job stay with you?
struct Ask {
  static constexpr MessageTraits kTraits{.directions = kStageToMachine, .best_effort = true};

  std::uint64_t enquiry = 0;
  std::uint32_t option = 0;  ///< one enquiry may ask a machine about several operations
  Ticket ticket;

  std::string text(const MessageFormat& format) const {
    return format.time("ask, time", ticket.time);
  }
};

/// Hint, machine to stage: the answer to an `Ask`.
struct Forecast {
  static constexpr MessageTraits kTraits{.directions = kMachineToStage, .best_effort = true};

  std::uint64_t enquiry = 0;
  std::uint32_t option = 0;
  bool broken = false;
  std::uint64_t received = 0;  ///< the asker's `Receipt`
  Duration ahead;              ///< the work that would come first, with its setups
  Duration setup;              ///< the job's own
  Duration repair;             ///< what is thought to remain of one
  Duration stay;     ///< until the job would be done: all these, its time, and any time off shift
  Duration backlog;  ///< all the work that the machine holds, whatever its priority
  float busy_share = 0;
  Duration added_deviation;  ///< for a timed job: what it would add to the misses of all timed jobs
                             ///< there

  std::string text(const MessageFormat& format) const {
    return format.time("forecast, stay", stay);
  }
};

/// Hint, machine to its stages or the coordinator, where the policy needs it.
struct Status {
  static constexpr MessageTraits kTraits{.directions = kMachineToStage | kMachineToCoordinator,
                                         .best_effort = true};

  std::shared_ptr<const MachineStatus> status;

  std::string text(const MessageFormat& /*format*/) const { return "status, " + status->text(); }
};

/// Hint, stage to a job's `Origin`: the remaining time from there, less the job's own mean work.
/// Under `priced` it is a window: hurried, less the job's least work, and dawdling, less its most.
/// For a job from the pool, it then goes to the coordinator.
struct Feedback {
  static constexpr MessageTraits kTraits{
      .directions = kStageToStage | kStageToCoordinator, .best_effort = true, .passive = true};

  ProductId product;
  MachineId machine;
  StageId next;
  std::uint32_t operations = 0;
  Duration delay;
  Duration max_delay;

  std::string text(const MessageFormat& format) const {
    return format.time("feedback, delay", delay);
  }
};

/// Hint, from a flow line's first stage to those up to the bottleneck: its queue time has changed.
struct DemandChange {
  static constexpr MessageTraits kTraits{
      .directions = kStageToStage, .best_effort = true, .passive = true};

  Duration change;

  std::string text(const MessageFormat& format) const {
    return format.time("demand change", change);
  }
};

/// Hint, coordinator to stages: the mean of completion less due date, over a product's orders so
/// far.
struct Lateness {
  static constexpr MessageTraits kTraits{
      .directions = kCoordinatorToStage, .best_effort = true, .passive = true};

  ProductId product;
  Duration mean;

  std::string text(const MessageFormat& format) const { return format.time("lateness", mean); }
};

/// Hint, stage to those that may send it jobs, where the dispatch rule needs it: what the stage has
/// to do. Readers count it down by the clock, so it is sent only when that would mislead them.
struct Workload {
  static constexpr MessageTraits kTraits{
      .directions = kStageToStage | kStageToMachine, .best_effort = true, .passive = true};

  Duration work;  ///< waiting and running, per machine
  Time clear_at;  ///< when that would be done

  Duration left_at(Time now) const { return std::clamp(clear_at - now, Duration(), work); }

  std::string text(const MessageFormat& format) const { return format.time("workload", work); }
};

/// Hint, to a coordinator that projects: where a job stands, what a machine is doing, or both. Each
/// is an absolute value, so a later one makes up for any that were lost.
struct Report {
  static constexpr MessageTraits kTraits{.directions = kStageToCoordinator | kMachineToCoordinator,
                                         .best_effort = true};

  enum class Phase : std::uint8_t { waiting, running, finished };
  struct Position {
    JobId job;
    RouteState state;                         ///< before `operation`
    OperationIndex operation = kNoOperation;  ///< none only for a job that is waiting
    Phase phase = Phase::waiting;
  };

  std::optional<Position> job;
  std::optional<Activity> machine;  ///< the sender's

  static Position of(const Job& job, Phase phase) {
    return {job.id, job.state, job.operation, phase};
  }

  std::string text(const MessageFormat& /*format*/) const {
    return job ? MessageFormat::number("report on order", job->job.order) : "report";
  }
};

/// When a projection expects an open order to be worked on, and to be complete.
struct ProjectedOrder {
  OrderNumber order = 0;
  Time release;  ///< as it was given
  Time end = kNever;
};

/// The coordinator's own chore, come back to it. It is never on the wire.
struct Projected {
  static constexpr MessageTraits kTraits{.task_result = true};

  std::shared_ptr<const std::vector<ProjectedOrder>> orders;  ///< by number
  Time first_change = kNever;                                 ///< when the first operation ends

  static std::string text(const MessageFormat& /*format*/) { return "projection"; }
};

/// To the coordinator, where the policy needs it: a job has `done` operations behind it. From the
/// machine it is a hint. A part's `last` is reliable, and comes from the stage where it joins.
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

/// Coordinator to each stage on an order's routes, and from there to its machines: hand the order's
/// jobs to the coordinator, letting any running operation finish.
struct Cancel {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToStage | kStageToMachine};

  OrderNumber order = 0;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("cancel order", order);
  }
};

/// Coordinator to the same stages: the cancelled order has no job left on the floor.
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

/// Stage to desk, on routing a job from the pool: the forecast time until its order is complete.
/// Where agents may die it goes to the coordinator, and is `revised` at each later routing.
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

/// Coordinator to desk, on accepting an order.
struct Promised {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToDesk};

  OrderNumber order = 0;
  Promise promise;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("promise for order", order);
  }
};

/// Coordinator to desk: no job of the order is left.
struct Closed {
  static constexpr MessageTraits kTraits{.directions = kCoordinatorToDesk};

  OrderNumber order = 0;
  bool cancelled = false;

  std::string text(const MessageFormat& /*format*/) const {
    return MessageFormat::number("closed order", order);
  }
};

/// An agent's own alarm, come back to it.
struct Wake {
  static constexpr MessageTraits kTraits{};

  /// On the virtual clock, alarms of one instant ring in this order, each kind only when every
  /// message of that instant has been handled. So no result depends on a count of hops.
  enum class Reason : std::uint8_t {
    event,     ///< something happens on the floor or at the desk
    boot,      ///< from the host, unasked, when the agent starts
    patience,  ///< in link time: forecasts are overdue
    refresh,   ///< in link time: a status is due again
    release,
    offer,
    pull,  ///< release to a machine that is still starving
    dispatch,
    link,  ///< in link time: a custodian's own; its agent is handed one at each beat
  };
  static constexpr std::size_t kReasons = 9;

  Reason reason = Reason::event;
  std::uint64_t token = 0;  ///< the agent's own

  bool is_in_link_time() const {
    return reason == Reason::patience || reason == Reason::refresh || reason == Reason::link;
  }

  static std::string text(const MessageFormat& /*format*/) { return "wake"; }
};

using Message = std::variant<Wake, Handover, Ask, Forecast, Status, Feedback, DemandChange,
                             Lateness, Progress, Cancel, Forget, PlaceOrder, CancelOrder, Released,
                             Outlook, Closed, Start, Query, Started, Done, Down, Up, State, Packet,
                             Beat, Starting, Arrived, Fence, Fenced, Contact, Request, Reply,
                             Programme, Underway, Promised, Workload, Report, Projected>;

/// What a `Packet` carries: a message between agents, which is never itself a packet.
struct Contents {
  Message message;
};

/// With a copy of any job.
Message copy_of(const Message& message);

const MessageTraits& traits_of(const Message& message);

/// Whether the message's `directions` allow it from the one role to the other.
inline bool may_send(Address::Role from, Address::Role to, const Message& message) {
  return (traits_of(message).directions & direction(from, to)) != 0;
}

/// Whether the shop stays correct if the message is lost.
bool is_best_effort(const Message& message);

/// The message in a few words for a person, as "job A1 casing/drill" or "forecast, stay 12".
std::string describe(const Message& message, const Names& names, TimeUnit unit);

}  // namespace takt
