#include "planning/bounds/required_work.h"

#include <set>

namespace takt::planning {

RequiredWork::RequiredWork(const Problem& problem) : problem_(&problem) {
  const std::vector<Problem::Job>& jobs = problem.jobs();
  std::vector<Ticks> heads(jobs.size());
  std::vector<Ticks> tails(jobs.size());
  for (std::size_t job = jobs.size(); job-- > 0;) {
    const Problem::Job& current = jobs[job];
    const auto tasks =
        std::span(problem.tasks()).subspan(current.first, current.rest.operations.size());
    heads[job] = std::max(heads[job], std::ranges::min(tasks, {}, &Problem::Task::release).release);
    const Ticks end = heads[job] + least_work(current.rest.route, current);
    if (current.joins != kNone) heads[current.joins] = std::max(heads[current.joins], end);
  }
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    const Problem::Job& current = jobs[job];
    const Ticks tail = current.joins == kNone ? 0 : tails[current.joins];
    tails[job] = tail + least_work(current.rest.route, current);
    add_tasks(current.rest.route, current, heads[job], tail);
  }
  find_groups();
}

Ticks RequiredWork::least_work(std::span<const Step> route, const Problem::Job& job) const {
  Ticks total = 0;
  for (const Step& step : route) {
    Ticks work = step.branches.empty() ? problem_->tasks()[job.task(step.first)].least_time : 0;
    if (step.kind == Step::Kind::one_of) work = kEndless;
    for (const Route& branch : step.branches) {
      const Ticks length = least_work(branch, job);
      work = step.kind == Step::Kind::one_of ? std::min(work, length) : work + length;
    }
    total += work;
  }
  return total;
}

void RequiredWork::add_tasks(const Route& route, const Problem::Job& job, Ticks head, Ticks tail) {
  tail += least_work(route, job);
  for (const Step& step : route) {
    const Ticks work = least_work({&step, 1}, job);
    tail -= work;
    if (step.branches.empty())
      tasks_.push_back({&problem_->tasks()[job.task(step.first)], head, tail});
    if (step.kind == Step::Kind::any_order) {
      for (const Route& branch : step.branches) add_tasks(branch, job, head, tail);
    }
    head += work;
  }
}

std::vector<Ticks> RequiredWork::earliest_ends() const {
  std::vector<Ticks> ends(problem_->orders().size());
  const std::vector<Problem::Job>& jobs = problem_->jobs();
  std::vector<Ticks> starts(jobs.size());
  for (std::size_t number = jobs.size(); number-- > 0;) {
    const Problem::Job& job = jobs[number];
    const auto tasks = std::span(problem_->tasks()).subspan(job.first, job.rest.operations.size());
    const Ticks start =
        std::max(starts[number], std::ranges::min(tasks, {}, &Problem::Task::release).release);
    Ticks& end = job.joins == kNone ? ends[job.order] : starts[job.joins];
    end = std::max(end, earliest_end(job.rest.route, job, start));
  }
  return ends;
}

Ticks RequiredWork::earliest_end(const Route& route, const Problem::Job& job, Ticks time) const {
  for (const Step& step : route) {
    const bool needs_all = step.kind == Step::Kind::any_order;
    Ticks end = needs_all ? time + least_work({&step, 1}, job) : kEndless;
    for (const Route& branch : step.branches) {
      const Ticks branch_end = earliest_end(branch, job, time);
      end = needs_all ? std::max(end, branch_end) : std::min(end, branch_end);
    }
    if (step.branches.empty()) {
      const Problem::Task& task = problem_->tasks()[job.task(step.first)];
      for (const auto [machine, work] : task.eligible) {
        end = std::min(end, problem_->end(machine, problem_->free(machine),
                                          std::max(time, task.release), 0, work));
      }
    }
    time = std::min(end, kEndless);
  }
  return time;
}

void RequiredWork::find_groups() {
  // Each group costs a pass over all tasks.
  const std::size_t most = std::clamp<std::size_t>(2'000'000 / (tasks_.size() + 1), 16, 256);
  std::set<std::vector<int>> groups;
  std::set<int> all;
  std::vector<int> group;
  for (const RequiredTask& required : tasks_) {
    group.clear();
    for (const Problem::EligibleMachine& option : required.task->eligible)
      group.push_back(option.machine);
    std::ranges::sort(group);
    all.insert(group.begin(), group.end());
    if (group.size() == 1 || groups.size() < most) groups.insert(group);
  }
  groups.emplace(all.begin(), all.end());
  groups_.assign(groups.begin(), groups.end());
}

std::vector<RequiredTask> RequiredWork::tasks_of(std::span<const int> group) const {
  std::vector<bool> is_member(problem_->machines());
  for (const int machine : group) is_member[machine] = true;
  std::vector<RequiredTask> tasks;
  std::ranges::copy_if(tasks_, std::back_inserter(tasks), [&](const RequiredTask& required) {
    return std::ranges::all_of(required.task->eligible,
                               [&](const auto& option) { return is_member[option.machine]; });
  });
  return tasks;
}

}  // namespace takt::planning
