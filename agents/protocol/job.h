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

/// One step of a fixed route: an operation, and the machine that is to do it.
struct Assignment {
  OperationIndex operation = 0;
  MachineId machine;
};

/// Whether `plan` is one complete path through the part's route, with an eligible machine for each
/// operation.
bool is_complete_path(const Part& part, const std::vector<Assignment>& plan);

/// The work that follows an operation, up to the end of the order and through any assembly.
struct RemainingWork {
  Duration work;  ///< The sum of the operations' mean times.
  std::uint32_t operations = 0;
  StageId next;        ///< The job's next stage. It is none if the job goes to the coordinator.
  Duration next_time;  ///< The mean time of the next operation.
};

/// Where a job's last operation was done. Transport starts there, and `Feedback` is sent there.
struct Origin {
  StageId stage;
  MachineId machine;
  Time left;                     ///< When the operation ended.
  StageId next;                  ///< `RemainingWork::next` after that operation.
  std::uint32_t operations = 0;  ///< `RemainingWork::operations` after that operation.
};

/// One stay of a job with a machine, from when a stage dispatches it until the machine hands it on.
struct Leg {
  JobId job;
  std::uint32_t number = 0;  ///< The value of `Job::legs` during that stay.

  auto operator<=>(const Leg&) const = default;
};

/// One physical part of an order, on its way through the shop. It carries all that agents need to
/// know about it, so stages and machines need no product catalogue.
///
/// A job has exactly one holder, so it is passed as a `JobPtr`. Copies share `part`, which never
/// changes.
struct Job {
  JobId id;
  std::string order_id;
  std::uint64_t key = 0;  ///< `job_key(order_id, id.part)`, which keys random draws and setups.
  ProductId product;      ///< None for a one-off product.
  Time arrival;
  Time due = kNever;
  double early_cost = 1;
  double late_cost = 1;
  /// How much it makes. It is 0, for unknown, in a job that has been through release 0.1.
  Quantity quantity = 0;
  /// The good quantity that is left, if a machine has reported less than `quantity`, or else 0.
  Quantity yield = 0;
  /// The number of the last `Revise` that it has been given, and whether that paused its order.
  std::uint32_t revision = 0;
  bool paused = false;
  /// Its operation times are drawn. Agents read only its operations, its route and the derived
  /// fields.
  std::shared_ptr<const Part> part;
  /// The latest end of each operation for the order to be on time, listed backwards from the job's
  /// last operation. It is empty unless the order has a due date and the dispatch rule needs it.
  std::vector<Time> latest_ends;

  RouteState state;
  /// The current operation. It is `kNoOperation` while a stage has yet to choose one, and at the
  /// end of the route.
  OperationIndex operation = kNoOperation;
  std::uint32_t attempt = 1;  ///< The number of the attempt at the current operation, from 1.
  /// If the current attempt is rework, its planned time. Rework stays on the same machine.
  std::optional<Duration> rework;
  /// The fixed route, from the job's first operation on. It may be empty, or stop before the end.
  std::vector<Assignment> plan;
  /// The version of the last `Programme` that has been applied to `plan`.
  std::uint64_t plan_version = 0;

  /// The number of parts that this assembly needs. It becomes 0 when they are joined to it.
  std::uint32_t awaited = 0;
  /// The number of jobs that it represents: itself, and all that have been joined to it.
  std::uint32_t holds = 1;
  /// Where it comes from: one entry, or one per part for an assembly that has just been joined.
  /// They are cleared when it is dispatched to a machine.
  std::vector<Origin> origins;

  /// When it entered a `StageBuffer`, or was queued again for rework.
  Time waiting_since;
  /// Whether a machine has handed it back to be routed again.
  bool returned = false;
  /// Whether a broken machine must keep it, because its stage found no working machine.
  bool must_stay = false;

  // A stage sets these four each time that it dispatches the job to a machine.
  std::uint32_t legs = 0;  ///< How many times the job has been dispatched.
  StageId keeper;          ///< The stage that dispatched it.
  /// How many jobs the stage has counted as in flight to that machine since it started. It is 0 if
  /// this job was not counted, because no forecast could be made before it arrived.
  std::uint64_t receipt = 0;
  Urgency urgency;

  /// If the job is in doubt, the machine that may or may not have done the current operation.
  MachineId doubted_at;
  /// Set if a recovery has rebuilt the job without knowing how far it had come. Once this many of
  /// its operations are done, a person must decide about the next before any machine gets it.
  std::optional<std::uint32_t> unverified_from;

  Job() = default;
  /// Makes the job for one part of `source`, whose operation times must already be drawn.
  Job(OrderNumber number, const Order& source, PartIndex index);

  /// `operation` must not be `kNoOperation`.
  const Operation& current_operation() const { return part->operations[operation]; }
  Leg leg() const { return {id, legs}; }
  bool has_due_date() const { return due != kNever; }
  bool is_unverified() const { return unverified_from && *unverified_from <= state.done; }
  /// Whether the job is at the end of its own route. It may still have to join an assembly.
  bool is_finished() const {
    return operation == kNoOperation && state.first_ready(*part) == kNoOperation;
  }
  /// The machine that the fixed route gives for the current operation, or none.
  MachineId planned_machine() const {
    return state.done < plan.size() ? plan[state.done].machine : MachineId();
  }

  /// Records that only `good` is left, and shortens the times to match. With 0 it does nothing.
  void limit_quantity(Quantity good);

  /// Sets the fixed route. Call it before the first operation.
  void fix_route(std::vector<Assignment> assignments);
  /// Replaces the fixed route. It does nothing if the new one is not a complete path, or if it
  /// would change a finished operation or the current one.
  void change_plan(std::vector<Assignment> assignments);
  /// Makes `next` the current operation. It must be ready (see `RouteState::is_ready`).
  void choose(OperationIndex next);
  /// Records that `machine` has finished the current operation, and moves on to the next one.
  void finish_operation(MachineId machine, Time now);
  /// For an unverified job: puts it in doubt about the first ready operation from `first` on, as a
  /// new leg. It returns false, and changes nothing, if there is none.
  bool doubt_ready_operation(OperationIndex first = 0);

  /// The job's next holder: the stage of its current operation, or of the first one that is ready.
  /// At the end of its route, it is the stage where the job joins its assembly, or else the
  /// coordinator.
  Address destination() const;
  /// The work that would follow `candidate`, which must be ready.
  RemainingWork remaining_work(OperationIndex candidate) const;
  /// Makes the ticket for `candidate`. `beyond` is `remaining_work(candidate)`. The caller fills in
  /// `time` and `setup`, which depend on the machine.
  Ticket ticket(OperationIndex candidate, const RemainingWork& beyond) const;

 private:
  /// For a route with branches, and for the last operation of any route.
  RemainingWork find_remaining_work(OperationIndex candidate) const;
};

/// Whoever owns this pointer is the job's holder.
using JobPtr = std::unique_ptr<Job>;

}  // namespace takt
