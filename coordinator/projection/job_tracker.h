#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "engine/projection.h"

namespace takt {

/// Tracks where each open job is and what each machine is doing, from the agents' reports. It
/// provides the state from which a projection starts. Reports may be lost or late, so it ignores
/// one that does not fit the job's route, or that shows fewer finished operations than it knows of.
class JobTracker {
 public:
  /// `floor` must outlive the tracker.
  explicit JobTracker(const FloorSettings& floor);

  /// Starts to track a job that has done no operation yet. It is in the pool until `note_release`,
  /// or until a report about it arrives.
  void add(JobPtr job);
  /// Records the job's release, with its fixed route, which may be empty. It ignores an unknown
  /// job.
  void note_release(JobId id, std::vector<Assignment> route, Time when);
  /// Stops tracking a job that has left the floor, and all the parts that were joined to it.
  void remove(JobId id);
  void remove(OrderNumber order);
  void on_report(Address from, const Report& report, Time now);
  void on_contact(const Contact& contact, Time now);
  /// Takes an event of the type `operation_finished`, which makes up for a lost report.
  void on_finished(const HistoryEvent& event);
  void on_revise(const Revise& revise);
  void on_use(const MachineUse& use);
  /// Keeps the age of each machine's last report.
  void on_clock_step(Duration step);

  /// Receives a job, and the machine that runs it, or none.
  using Visitor = std::function<void(const Job&, MachineId)>;
  void each_job(OrderNumber order, const Visitor& visit) const;
  /// It does nothing for a job that is not tracked.
  void with_job(JobId id, const Visitor& visit) const;
  /// When the machine is expected to finish its operation, if it is running this job.
  std::optional<Time> expected_end(MachineId machine, JobId job, Time now) const;

  /// The number of operations that all the jobs have left, including alternatives that are still
  /// open.
  std::int64_t operations() const { return operations_; }
  /// The work that all the jobs have left at the stage, divided by its number of machines.
  Duration work_for(StageId stage) const;
  /// Returns the state at `now`, without paused jobs. `expected_release` gives the release time of
  /// a job in the pool. The result shares only immutable data with the tracker, so another thread
  /// may use it.
  ShopState state(Time now, const std::function<Time(const Job&)>& expected_release) const;

 private:
  struct TrackedJob {
    JobPtr job;
    std::optional<Time> released;
    /// The machine that is running the job, or none.
    MachineId machine;
    /// The copy that projections share. It is dropped when the job changes.
    mutable std::shared_ptr<const Job> copy;
  };
  struct TrackedMachine {
    const Calendar* shifts = nullptr;
    Activity activity;
    Time reported_at;
    std::optional<Time> broken_since;
    std::optional<Time> silent_since;
    std::optional<JobId> running;
    MachineUse use;
  };
  using Jobs = std::map<JobId, TrackedJob>;

  TrackedMachine* find_machine(Address address);
  void on_position(const Report::Position& position, MachineId machine, Time now);
  /// Applies `change` to the job, which may alter its times.
  void update(TrackedJob& tracked, const std::function<void(Job&)>& change);
  /// Gives the job a state that fits its route. Only the operations that differ are counted again.
  void set_state(Job& job, const RouteState& state);
  /// Adds the job's remaining work to `work_` and `operations_`, or subtracts it if `sign` is -1.
  void add_to_totals(const Job& job, int sign);
  void add_to_totals(const Part& part, OperationIndex index, int sign);
  Jobs::iterator erase(Jobs::iterator job);
  void erase_parts_of(JobId assembly);
  /// `has_job` says that the job which it runs is among the jobs of the state.
  static ShopState::MachineState state_of(const TrackedMachine& machine, bool has_job, Time now);
  /// The expected time that is left of the machine's current operation.
  static Duration remaining_time(const TrackedMachine& machine, Time now);

  const FloorSettings* floor_settings_;
  Jobs jobs_;
  std::vector<TrackedMachine> machines_;  // by `MachineId`
  /// Indexed by `StageId`: the remaining work of the whole stage, in microseconds.
  std::vector<double> work_;
  std::vector<double> stage_sizes_;
  std::int64_t operations_ = 0;
};

}  // namespace takt
