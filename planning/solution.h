#pragma once

#include <span>
#include <vector>

#include "planning/problem.h"

// Solutions of a planning `Problem`, and the functions that build them.

namespace takt::planning {

/// A task with its machine and its times.
struct ScheduledTask {
  int task = 0;
  int machine = 0;
  /// An extra limit on the start, with which a solver delays the task on purpose.
  Ticks not_before = 0;

  // `ScheduleBuilder` computes the remaining fields.

  /// When the job can be at the machine.
  Ticks ready = 0;
  Ticks setup = 0;
  /// When both the job and the machine are available. It may be outside the machine's shifts.
  Ticks begin = 0;
  Ticks end = 0;
};

/// A plan: one path through each job's route, with machines and times. The tasks are listed in an
/// order that agrees with the sequence of every job and every machine.
struct Solution {
  std::vector<ScheduledTask> tasks;
  Ticks makespan = 0;
};

/// Builds a `Solution` by appending tasks, each as early as the tasks before it allow. The caller
/// must add a job's tasks in the order of its route, and an assembly's after those of all its
/// parts. A builder may be copied, to try different continuations.
class ScheduleBuilder {
 public:
  /// The problem must outlive the builder.
  explicit ScheduleBuilder(const Problem& problem);

  /// Returns the task with the times that it would have if it were added next. Its machine must be
  /// eligible.
  ScheduledTask try_next(ScheduledTask scheduled) const;
  /// The same as `try_next`, on the eligible machine where the task would end first.
  ScheduledTask try_best_machine(int task) const;
  /// Appends a task that `try_next` or `try_best_machine` has returned since the last `add`.
  void add(const ScheduledTask& scheduled);

  /// Returns the solution. The builder must not be used afterwards.
  Solution finish() { return std::move(solution_); }

 private:
  const Problem* problem_;
  Solution solution_;
  // Both contain indices of the solution's tasks, or `kNone`.
  std::vector<int> last_of_machine_;
  std::vector<int> last_of_job_;
};

/// Computes the times of `tasks`, which must be in an order that `ScheduleBuilder` accepts.
Solution build_schedule(const Problem& problem, std::span<const ScheduledTask> tasks);

/// For each job, its tasks in the order in which they are done.
using JobPaths = std::vector<std::vector<ScheduledTask>>;
JobPaths job_paths_of(const Problem& problem, const Solution& solution);

/// Merges the paths into one solution. It adds the tasks in order of their `begin`, as far as
/// routes and assemblies allow, and computes their times again. A task whose machine is `kNone`
/// gets the machine where it would end first. Every job must have a path that is not empty.
Solution merge_paths(const Problem& problem, const JobPaths& paths);

/// Returns the job's path with the least work, as input for `merge_paths`. The machines are
/// `kNone`, and the times are estimates that assume no waiting.
std::vector<ScheduledTask> shortest_path(const Problem& problem, int job);
JobPaths shortest_paths(const Problem& problem);

}  // namespace takt::planning
