#pragma once

#include <vector>

#include "planning/routes.h"
#include "planning/solution.h"

namespace takt::planning {

/// A shop in which time runs from each root to its leaves (Yang, Xie and Zhang 2023). It knows
/// nothing of arrivals, transport and shifts, which come back when the result is mirrored.
class BackwardShop {
 public:
  /// A task that could come next in its job, once what is under way has ended.
  struct Candidate {
    int task = 0;
    Ticks ready = 0;
  };
  struct Machine {
    Ticks free = 0;
    int last = kNone;
    Ticks work = 0;
  };

  explicit BackwardShop(const Problem& problem);

  const Problem& problem() const { return *problem_; }
  Ticks now() const { return now_; }
  const std::vector<Candidate>& candidates() const { return candidates_; }
  const std::vector<Machine>& machines() const { return machines_; }
  bool is_idle(int machine) const { return machines_[machine].free <= now_; }
  int job_of(int task) const { return problem_->tasks()[task].job; }
  /// The relative subsequent path of eq. 15: the mean work from the task to its farthest leaf.
  Ticks path_after(int task) const { return paths_[task]; }

  Ticks setup(const Machine& state, int machine, int task) const {
    return state.last == kNone ? 0 : problem_->setup(machine, task, state.last);
  }
  Ticks end(const Machine& state, const Candidate& candidate,
            Problem::EligibleMachine option) const {
    return std::max(
               {now_, candidate.ready, state.free + setup(state, option.machine, candidate.task)}) +
           option.time;
  }
  /// The `one_of` or `any_order` that parts two candidates of one job.
  const Step* fork_between(int one, int other) const;
  /// When the branch of `fork` that starts with the candidate would end, with nothing else to do.
  Ticks branch_end(const Candidate& first, const Step& fork, std::vector<Machine> machines) const;
  /// Appends the candidates that there would be after `task`, were it to end then.
  void list_after(int task, Ticks end, std::vector<Candidate>& next) const;

  void start(Candidate candidate, Problem::EligibleMachine option);
  /// To the next end of a task. False if none is under way.
  bool advance();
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
  std::vector<OperationIndex> mirror_indices_;  // by task
  std::vector<Ticks> paths_;
  std::vector<Machine> machines_;
  std::vector<Candidate> candidates_;
  std::vector<ScheduledTask> started_;
  Ticks now_ = 0;
};

}  // namespace takt::planning
