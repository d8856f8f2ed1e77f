#pragma once

#include <span>
#include <vector>

#include "planning/problem.h"

namespace takt::planning {

/// A task on a machine.
struct ScheduledTask {
  int task = 0;
  int machine = 0;
  Ticks not_before = 0;
  // Set by `ScheduleBuilder`.
  Ticks ready = 0;  ///< when the job can be at the machine
  Ticks setup = 0;
  Ticks begin = 0;  ///< when both the job and the machine are there for it
  Ticks end = 0;
};

/// A plan: one way through each job's route, in an order that every job and machine keeps.
struct Solution {
  std::vector<ScheduledTask> picks;
  Ticks makespan = 0;
};

/// Times picks one after another, each as early as those before it allow.
class ScheduleBuilder {
 public:
  explicit ScheduleBuilder(const Problem& problem);

  /// The pick with its times, were it the next.
  ScheduledTask try_next(ScheduledTask scheduled) const;
  /// On the machine where it would end first.
  ScheduledTask try_best_machine(int task) const;
  void add(const ScheduledTask& scheduled);

  Solution finish() { return std::move(solution_); }

 private:
  const Problem* problem_;
  Solution solution_;
  std::vector<int> last_of_machine_;  // places in the draft
  std::vector<int> last_of_job_;
};

Solution build_schedule(const Problem& problem, std::span<const ScheduledTask> tasks);

/// Each job's picks, in order.
using JobPaths = std::vector<std::vector<ScheduledTask>>;
JobPaths job_paths_of(const Problem& problem, const Solution& solution);

/// Takes the picks in order of their `begin`, as far as routes and assemblies allow. A pick whose
/// machine is `kNone` gets the one where it would end first.
Solution merged(const Problem& problem, const JobPaths& paths);

/// The way of least work, on no machines yet, to begin in turn as if nothing had to wait.
std::vector<ScheduledTask> shortest_path(const Problem& problem, int job);
JobPaths shortest_paths(const Problem& problem);

/// Weighted earliness, tardiness and rejects (Aribi et al., eq. 5).
double cost_of(const Problem& problem, const Solution& solution);

/// No draft has a shorter makespan.
Ticks lower_bound(const Problem& problem);

}  // namespace takt::planning
