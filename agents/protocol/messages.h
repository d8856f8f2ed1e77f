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
  JobPtr job;
};

/// Hint, stage to machine: how long would this job stay with you?
struct Ask {
  std::uint64_t enquiry = 0;
  std::uint32_t option = 0;  ///< one enquiry may ask a machine about several operations
  Ticket ticket;
};

/// Hint, machine to stage: the answer to an `Ask`.
struct Forecast {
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
};

/// Hint, machine to its stages or the coordinator, where the policy needs it.
struct Status {
  std::shared_ptr<const MachineStatus> status;
};

/// Hint, stage to a job's `Origin`: the remaining time from there, less the job's own mean work.
/// Under `priced` it is a window: hurried, less the job's least work, and dawdling, less its most.
/// For a job from the pool, it then goes to the coordinator.
struct Feedback {
  ProductId product;
  MachineId machine;
  StageId next;
  std::uint32_t operations = 0;
  Duration delay;
  Duration max_delay;
};

/// Hint, from a flow line's first stage to those up to the bottleneck: its queue time has changed.
struct DemandChange {
  Duration change;
};

/// Hint, coordinator to stages: the mean of completion less due date, over a product's orders so
/// far.
struct Lateness {
  ProductId product;
  Duration mean;
};

/// Hint, stage to those that may send it jobs, where the dispatch rule needs it: what the stage has
/// to do. Readers count it down by the clock, so it is sent only when that would mislead them.
struct Workload {
  Duration work;  ///< waiting and running, per machine
  Time clear_at;  ///< when that would be done

  Duration left_at(Time now) const { return std::clamp(clear_at - now, Duration(), work); }
};

/// Hint, to a coordinator that projects: where a job stands, what a machine is doing, or both. Each
/// is an absolute value, so a later one makes up for any that were lost.
struct Report {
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
};

/// When a projection expects an open order to be worked on, and to be complete.
struct ProjectedOrder {
  OrderNumber order = 0;
  Time release;  ///< as it was given
  Time end = kNever;
};

/// The coordinator's own chore, come back to it. It is never on the wire.
struct Projected {
  std::shared_ptr<const std::vector<ProjectedOrder>> orders;  ///< by number
  Time first_change = kNever;                                 ///< when the first operation ends
};

/// To the coordinator, where the policy needs it: a job has `done` operations behind it. From the
/// machine it is a hint. A part's `last` is reliable, and comes from the stage where it joins.
struct Progress {
  JobId job;
  std::uint32_t done = 0;
  bool last = false;
};

/// Coordinator to each stage on an order's routes, and from there to its machines: hand the order's
/// jobs to the coordinator, letting any running operation finish.
struct Cancel {
  OrderNumber order = 0;
};

/// Coordinator to the same stages: the cancelled order has no job left on the floor.
struct Forget {
  OrderNumber order = 0;
};

/// Coordinator to desk: a job has left the pool.
struct Released {
  JobId job;
};

/// Stage to desk, on routing a job from the pool: the forecast time until its order is complete.
/// Where agents may die it goes to the coordinator, and is `revised` at each later routing.
struct Outlook {
  JobId job;
  Duration remaining;
  bool revised = false;
};

/// Coordinator to desk, on accepting an order.
struct Promised {
  OrderNumber order = 0;
  Promise promise;
};

/// Coordinator to desk: no job of the order is left.
struct Closed {
  OrderNumber order = 0;
  bool cancelled = false;
};

/// An agent's own alarm, come back to it.
struct Wake {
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

/// Whether such a message is for one to send and the other to receive.
bool may_send(Address::Role from, Address::Role to, const Message& message);

/// Whether an agent only takes note of it: it has no effects, and the time makes no difference.
bool is_mere_news(const Message& message);

/// Whether an agent may be handed it as from itself, by `Turn::delegate`.
bool is_result_of_chore(const Message& message);
/// Whether the shop stays correct if the message is lost.
bool is_hint(const Message& message);

}  // namespace takt
