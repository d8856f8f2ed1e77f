#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "engine/projection.h"

namespace takt {

/// Where each open job stands, and what each machine is doing, as far as reports have said. A
/// report that makes no sense, or is older than what is known, is ignored.
class JobTracker {
 public:
  /// The floor must outlive it.
  explicit JobTracker(const FloorSettings& floor);

  /// A job as it is before its first operation. It counts as in the pool until `note_release`.
  void add(JobPtr job);
  void note_release(JobId id, std::vector<Assignment> route, Time when);
  /// The job, with all that is joined to it, has left the floor.
  void remove(JobId id);
  void remove(OrderNumber order);
  void on_report(Address from, const Report& report, Time now);
  void on_contact(const Contact& contact, Time now);

  /// Those that are still to do, of all jobs.
  std::int64_t operations() const { return operations_; }
  /// The work that the stage has yet to do for all jobs, per machine.
  Duration work_for(StageId stage) const;
  /// `expected_release` says when a job in the pool is to leave it.
  ShopState state(Time now, const std::function<Time(const Job&)>& expected_release) const;

 private:
  struct TrackedJob {
    std::shared_ptr<const Job> job;  // projections share it, so it is replaced and never changed
    std::optional<Time> released;
    MachineId machine;  // that runs it
  };
  struct TrackedMachine {
    const Calendar* shifts = nullptr;
    Activity activity;
    Time reported_at;
    std::optional<Time> broken_since;
    std::optional<Time> silent_since;
    std::optional<JobId> running;
  };
  using Jobs = std::map<JobId, TrackedJob>;

  TrackedMachine* find_machine(Address address);
  void on_position(const Report::Position& position, MachineId machine, Time now);
  void replace(TrackedJob& tracked, Job job);
  void add_to_totals(const Job& job, int sign);
  Jobs::iterator erase(Jobs::iterator job);
  void erase_parts_of(JobId assembly);
  static Duration remaining_time(const TrackedMachine& machine, Time now);

  const FloorSettings* floor_settings_;
  Jobs jobs_;
  std::vector<TrackedMachine> machines_;  // by `MachineId`
  std::vector<double> work_;              // by `StageId`, per machine, in microseconds
  std::vector<double> stage_sizes_;
  std::int64_t operations_ = 0;
};

}  // namespace takt
