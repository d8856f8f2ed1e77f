#include "planning/mfisa/backward_shop.h"

#include <ranges>
#include <utility>

namespace takt::planning {

BackwardShop::BackwardShop(const Problem& problem)
    : problem_(&problem),
      mirror_indices_(problem.size()),
      paths_(problem.size()),
      machines_(problem.machines()) {
  for (const Problem::Job& job : problem.jobs()) {
    Job& backward_job = jobs_.emplace_back(Job{mirror_of(job.rest)});
    backward_job.state = RouteState(backward_job.mirror.part);
    for (OperationIndex i = 0; i < backward_job.mirror.sources.size(); ++i)
      mirror_indices_[job.task(backward_job.mirror.sources[i])] = i;
    if (job.joins == kNone)
      list_next(static_cast<int>(jobs_.size()) - 1, backward_job.state, 0, candidates_);
  }
  std::vector<Ticks> below(jobs_.size());
  for (int job = static_cast<int>(jobs_.size()) - 1; job >= 0; --job) {
    const Ticks whole = measure_paths(job, jobs_[job].mirror.part.route, below[job]);
    const int joins = problem.jobs()[job].joins;
    if (joins != kNone) below[joins] = std::max(below[joins], whole);
  }
}

/// Fills in `paths_` for the route's tasks, and returns the path length from the route's start.
Ticks BackwardShop::measure_paths(int job, const Route& route, Ticks after) {
  for (const Step& step : route | std::views::reverse) {
    Work sum;
    if (step.kind == Step::Kind::operation) {
      paths_[task_of(job, step.first)] = after;
      sum.time = jobs_[job].mirror.part.operations[step.first].mean_time;
    }
    for (const Route& branch : step.branches)
      sum.time += Duration(measure_paths(job, branch, after) - after);
    after += step.combine(sum, step.branches.size()).time.micros();
  }
  return after;
}

void BackwardShop::list_next(int job, const RouteState& state, Ticks ready,
                             std::vector<Candidate>& next) const {
  std::vector<OperationIndex> operations;
  state.list_ready(jobs_[job].mirror.part, operations);
  for (const OperationIndex operation : operations)
    next.push_back({task_of(job, operation), ready});
  if (!operations.empty()) return;
  for (const int part : problem_->jobs()[job].parts)
    list_next(part, jobs_[part].state, ready, next);
}

void BackwardShop::list_after(int task, Ticks end, std::vector<Candidate>& next) const {
  const Job& job = jobs_[job_of(task)];
  RouteState state = job.state;
  state.pass(job.mirror.part, mirror_indices_[task]);
  list_next(job_of(task), state, end, next);
}

const Step* BackwardShop::fork_between(int one, int other) const {
  return planning::fork_between(jobs_[job_of(one)].mirror.part.route, mirror_indices_[one],
                                mirror_indices_[other]);
}

Ticks BackwardShop::branch_end(const Candidate& first, const Step& fork,
                               std::vector<Machine> machines) const {
  const int number = job_of(first.task);
  const Part& part = jobs_[number].mirror.part;
  RouteState state = jobs_[number].state;
  const auto rank = [&](OperationIndex operation) {
    return operation != mirror_indices_[first.task];
  };
  state.choose(part, mirror_indices_[first.task]);
  Ticks time = first.ready;
  for (const OperationIndex operation : path_through(part, state, rank)) {
    if (operation < fork.first || fork.end <= operation) continue;
    const Candidate next{task_of(number, operation), time};
    const auto end_on = [&](Problem::EligibleMachine option) {
      return end(machines[option.machine], next, option);
    };
    const Problem::EligibleMachine best =
        std::ranges::min(problem_->tasks()[next.task].eligible, {}, end_on);
    time = end_on(best);
    machines[best.machine] = {time, next.task};
  }
  return time;
}

void BackwardShop::start(Candidate candidate, Problem::EligibleMachine option) {
  Machine& machine = machines_[option.machine];
  machine = {end(machine, candidate, option), candidate.task, machine.work + option.time};
  started_.push_back({candidate.task, option.machine});
  const int number = job_of(candidate.task);
  std::erase_if(candidates_, [&](const Candidate& other) { return job_of(other.task) == number; });
  Job& job = jobs_[number];
  job.state.pass(job.mirror.part, mirror_indices_[candidate.task]);
  list_next(number, job.state, machine.free, candidates_);
}

bool BackwardShop::advance() {
  std::optional<Ticks> next;
  for (const Machine& machine : machines_) {
    if (machine.free > now_) next = std::min(next.value_or(machine.free), machine.free);
  }
  now_ = next.value_or(now_);
  return next.has_value();
}

Solution BackwardShop::to_solution() const {
  return build_schedule(*problem_, std::vector(started_.rbegin(), started_.rend()));
}

}  // namespace takt::planning
