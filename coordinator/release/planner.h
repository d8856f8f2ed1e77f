#pragma once

#include <map>
#include <memory>
#include <set>

#include "agents/agent.h"
#include "coordinator/order_book.h"
#include "coordinator/release/replan.h"

namespace takt {

/// Maintains a plan for all open orders under the release rule `plan`, and sends it to the
/// machines. When the shop changes, it follows the rules of Aribi et al.: it either plans again, or
/// *shifts right*, which keeps the sequences and only delays operations. A plan for a goal is also
/// improved as work goes on, because times vary.
///
/// It stores nothing in the journal. After a restart, a job on the floor follows the route that it
/// carries, and joins the plan again when it next starts an operation.
///
/// Only the coordinator's thread may use it. The solver runs as a background task, on a `Snapshot`.
class Planner {
 public:
  struct Parameters {
    /// If its method is empty, that is `anneal` from the first order with a due date on, and `tabu`
    /// until then.
    ReplanSettings search;
    /// A longer repair causes a new plan, if other machines can take some of the work. The default
    /// is the mean length of an operation in the plan.
    std::optional<Duration> long_repair;

    /// It throws `InputError` for a bad value.
    static Parameters read(ParameterReader& parameters, std::optional<Goal> goal);
  };

  Planner(Parameters parameters, CoordinatorSettings settings);

  void add(const BookedOrder& order);
  /// Removes the order and updates the plan. It plans again only in the first two thirds of the
  /// current plan's span, and later it shifts right.
  void cancel(OrderNumber order, Time now);
  /// Removes the order without updating the plan.
  void remove(OrderNumber order);
  void on_underway(const Underway& underway, Time now);
  void on_status(MachineId machine, std::shared_ptr<const MachineStatus> status, Time now);
  void on_contact(const Contact& contact, Turn& turn);
  void on_clock_step(Duration step);
  /// Takes the result of the planner's own background task. It skips a job that has meanwhile taken
  /// another path. A result without itineraries means that the task has failed.
  void on_programme(const Programme& proposal);

  /// Whether `update` must be called at the end of this instant.
  bool needs_update() const { return must_shift_ || (must_replan_ && !is_planning_); }
  /// Starts the solver if a new plan is needed, and sends the machines any changed plan.
  void update(Turn& turn);

  /// When to release a job that has been added, or `kNever` if it is not planned yet.
  Time release_time_of(JobId id) const;
  /// The planned end of an order, or nothing if none of its jobs is planned.
  std::optional<Time> end_of(OrderNumber order) const;
  /// Gives a job its planned route as it is released. It ignores a job that was not added.
  void on_release(Job& job);

 private:
  struct TrackedJob {
    std::shared_ptr<const Order> order_spec;
    /// It has no visits until the job is planned, or a machine reports it.
    Itinerary itinerary;
    bool is_on_floor = false;
    /// The number of visits that have started.
    std::size_t begun = 0;
    /// When the last visit that has started is expected to end.
    Time busy_until;
    Time planned_end;
  };
  struct TrackedMachine {
    std::shared_ptr<const MachineStatus> status = std::make_shared<MachineStatus>();
    Time reported_at;
  };

  bool plans_for_goal() const { return parameters_.search.method == "anneal"; }
  Snapshot snapshot(Time now) const;
  std::vector<Itinerary> itineraries() const;
  bool is_running(const TrackedJob& job) const;
  /// Whether another machine could do any of the operations that are planned on `machine`.
  bool has_substitute(MachineId machine) const;
  void shift_right(Turn& turn);

  CoordinatorSettings settings_;
  Parameters parameters_;
  std::map<JobId, TrackedJob> jobs_;
  std::map<MachineId, TrackedMachine> machines_;
  std::set<Address> silent_;
  Programme programme_;
  /// From the last start of the solver to the end of the plan.
  Interval span_;
  Duration mean_operation_;
  std::uint64_t plan_count_ = 0;
  /// The operations that have begun since the solver last started.
  std::size_t starts_since_plan_ = 0;
  bool must_replan_ = false;
  bool must_shift_ = false;
  bool is_planning_ = false;
  bool is_outdated_ = false;  ///< Whether the result of the running task must be dropped.
  /// Whether the next shift may only delay operations.
  bool keeps_starts_ = true;
};

}  // namespace takt
