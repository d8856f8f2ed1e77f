#pragma once

#include <vector>

#include "planning/routes.h"
#include "planning/solution.h"

namespace takt::planning {

/// The state of a backward scheduling pass, in which time runs from each final assembly to its
/// parts (Yang, Xie and Zhang 2023). A solver calls `start` and `advance` until no candidate is
/// left, and then `to_solution`.
///
/// The pass ignores arrivals, transport and shifts. `to_solution` takes them into account again.
/// All other times here are in backward time, which starts at 0.
class BackwardShop {
 public:
  /// A task that could come next in its job, from the time `ready`.
  struct Candidate {
    int task = 0;
    Ticks ready = 0;
  };
  /// When a machine is free, its last task, and its total processing time so far.
  struct Machine {
    Ticks free = 0;
    int last = kNone;
    Ticks work = 0;
  };

  /// The problem must outlive this object.
  explicit BackwardShop(const Problem& problem);

  const Problem& problem() const { return *problem_; }
  Ticks now() const { return now_; }
  /// A call of `start` changes this list.
  const std::vector<Candidate>& candidates() const { return candidates_; }
  const std::vector<Machine>& machines() const { return machines_; }
  bool is_idle(int machine) const { return machines_[machine].free <= now_; }
  int job_of(int task) const { return problem_->tasks()[task].job; }
  /// The mean work on the longest path from the task to a leaf of the product tree. The paper calls
  /// it the relative subsequent path (eq. 15).
  Ticks path_after(int task) const { return paths_[task]; }

  // The setup time and the end of a task on a machine that is in `state`.
  Ticks setup(const Machine& state, int machine, int task) const {
    return state.last == kNone ? 0 : problem_->setup(machine, task, state.last);
  }
  Ticks end(const Machine& state, const Candidate& candidate,
            Problem::EligibleMachine option) const {
    return std::max(
               {now_, candidate.ready, state.free + setup(state, option.machine, candidate.task)}) +
           option.time;
  }
  /// The `one_of` or `any_order` step that has two candidates of one job in different branches.
  const Step* fork_between(int one, int other) const;
  /// When the branch of `fork` that starts with `first` would end, if `machines` got no other work.
  Ticks branch_end(const Candidate& first, const Step& fork, std::vector<Machine> machines) const;
  /// Appends to `next` the candidates that would follow `task` if it ended at `end`.
  void list_after(int task, Ticks end, std::vector<Candidate>& next) const;

  /// Schedules the candidate on that machine, and replaces its job's candidates with the next ones.
  void start(Candidate candidate, Problem::EligibleMachine option);
  /// Moves the clock to the next end of a task. Returns false if no task is running.
  bool advance();
  /// Reverses the order of the started tasks, and computes their times in forward time.
  Solution to_solution() const;

 private:
  struct Job {
    Reshaped mirror;
    RouteState state;
  };

  int task_of(int job, OperationIndex operation) const {
    return problem_->jobs()[job].task(jobs_[job].mirror.sources[operation]);
  }
  Ticks measure_paths(int job, const Route& route, Ticks after);
  void list_next(int job, const RouteState& state, Ticks ready, std::vector<Candidate>& next) const;

  const Problem* problem_;
  std::vector<Job> jobs_;
  /// For each task, its operation's index in the reversed route.
  std::vector<OperationIndex> mirror_indices_;
  std::vector<Ticks> paths_;
  std::vector<Machine> machines_;
  std::vector<Candidate> candidates_;
  std::vector<ScheduledTask> started_;
  Ticks now_ = 0;
};

}  // namespace takt::planning
