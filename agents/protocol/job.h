#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "agents/protocol/address.h"
#include "agents/protocol/job_id.h"
#include "agents/protocol/route_state.h"
#include "agents/protocol/ticket.h"
#include "shop/order.h"

namespace takt {

/// An operation and its machine, fixed before the job gets there.
struct Assignment {
  OperationIndex operation = 0;
  MachineId machine;
};

/// Whether these are the operations of one whole way through the route, on machines that can do
/// them.
bool is_complete_path(const Part& part, const std::vector<Assignment>& plan);

/// What lies beyond an operation, up to the end of the order.
struct RemainingWork {
  Duration work;  ///< by stage-mean times
  std::uint32_t operations = 0;
  StageId next;        ///< where the job goes from there; none if to the coordinator
  Duration next_time;  ///< the mean time of the operation there
};

/// Where a job last had work done: the start of its journey, and the address for feedback.
struct Origin {
  StageId stage;
  MachineId machine;
  Time left;
  StageId next;                  ///< of the `RemainingWork` from there
  std::uint32_t operations = 0;  ///< of the same
};

/// One stay of a job with a machine.
struct Leg {
  JobId job;
  std::uint32_t number = 0;

  auto operator<=>(const Leg&) const = default;
};

/// One physical part of an order, moving through the shop. It carries all that agents need, and has
/// exactly one holder: hence `JobPtr`.
struct Job {
  JobId id;
  std::string order_id;
  std::uint64_t key = 0;  ///< `job_key(order_id, id.part)`
  ProductId product;      ///< none if it is one of a kind
  Time arrival;
  Time due = kNever;
  double early_cost = 1;
  double late_cost = 1;
  /// With times drawn. Agents read only its operations, its route and the derived fields.
  std::shared_ptr<const Part> part;
  /// When its last operation must end for the order to be on time, then the one before it, and so
  /// on. It is empty unless the order has a due date and the dispatch rule needs it.
  std::vector<Time> latest_ends;

  RouteState state;
  /// The operation in hand, or `kNoOperation` while that is still to be chosen, and at the end.
  OperationIndex operation = kNoOperation;
  std::uint32_t attempt = 1;
  /// The time of an attempt that mends the last one, on the same machine.
  std::optional<Duration> rework;
  /// What release has fixed, from the job's first operation on. It may stop short of the end.
  std::vector<Assignment> plan;
  std::uint64_t plan_version = 0;  ///< of the last `Programme` that it has been held against

  std::uint32_t awaited = 0;  ///< the parts that it needs, until they are joined to it
  std::uint32_t holds = 1;    ///< the jobs that it stands for: itself, and all joined to it
  /// One, or one a part for a job just joined. They are cleared once it is routed.
  std::vector<Origin> origins;

  Time waiting_since;      ///< when it reached the buffer of a `first-idle` stage
  bool returned = false;   ///< a machine has handed it back
  bool must_stay = false;  ///< its stage found no working machine, so a broken one must keep it

  // Set each time that a stage gives it to a machine.
  std::uint32_t legs = 0;
  StageId keeper;
  std::uint64_t receipt = 0;  ///< counts what the stage has given that machine since it started
  Urgency urgency;

  /// A machine that may or may not have done the operation in hand. A person is to say.
  MachineId doubted_at;

  Job() = default;
  /// The job for one part of `source`, whose times are drawn.
  Job(OrderNumber number, const Order& source, PartIndex index);

  const Operation& current_operation() const { return part->operations[operation]; }
  Leg leg() const { return {id, legs}; }
  bool has_due_date() const { return due != kNever; }
  bool is_finished() const {
    return operation == kNoOperation && state.first_ready(*part) == kNoOperation;
  }
  /// The machine that the plan gives for the operation in hand, or none.
  MachineId planned_machine() const {
    return state.done < plan.size() ? plan[state.done].machine : MachineId();
  }

  /// Fixes operations and machines, before the first operation.
  void follow(std::vector<Assignment> assignments);
  /// Replaces the plan, unless the new one is no way through the route, or changes an operation
  /// that is done or in hand.
  void change_plan(std::vector<Assignment> assignments);
  /// Takes up `next`, which must be ready.
  void choose(OperationIndex next);
  /// Notes that `machine` has finished the operation in hand.
  void finish_operation(MachineId machine, Time now);

  /// Who is to have the job next: the stage of its operation or of its first candidate, and at the
  /// end of its route the stage where it joins, or the coordinator.
  Address destination() const;
  /// What would lie beyond `candidate`, which must be ready.
  RemainingWork remaining_work(OperationIndex candidate) const;
  /// For `candidate`, with no machine's time or setup yet.
  Ticket ticket(OperationIndex candidate, const RemainingWork& beyond) const;
};

using JobPtr = std::unique_ptr<Job>;

}  // namespace takt
