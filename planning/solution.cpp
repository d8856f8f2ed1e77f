#include "planning/solution.h"

#include <functional>
#include <queue>
#include <utility>

#include "planning/routes.h"
#include "shop/check.h"

namespace takt::planning {
namespace {

/// Appends the route's path with the least work to `path`, and returns that work.
Ticks add_shortest(const Route& route, const Problem& problem, const Problem::Job& job,
                   std::vector<ScheduledTask>& path) {
  Ticks work = 0;
  for (const Step& step : route) {
    if (step.kind == Step::Kind::operation) {
      path.push_back({job.task(step.first), kNone});
      work += problem.tasks()[path.back().task].least_time;
    } else if (step.kind == Step::Kind::any_order) {
      for (const Route& branch : step.branches) work += add_shortest(branch, problem, job, path);
    } else {
      std::vector<ScheduledTask> best;
      Ticks least = kEndless;
      for (const Route& branch : step.branches) {
        std::vector<ScheduledTask> branch_path;
        const Ticks length = add_shortest(branch, problem, job, branch_path);
        if (length < least) best = std::move(branch_path);
        least = std::min(least, length);
      }
      path.insert(path.end(), best.begin(), best.end());
      work += least;
    }
  }
  return work;
}

}  // namespace

ScheduleBuilder::ScheduleBuilder(const Problem& problem)
    : problem_(&problem),
      last_of_machine_(problem.machines(), kNone),
      last_of_job_(problem.jobs().size(), kNone) {
  solution_.tasks.reserve(problem.tasks().size());
}

ScheduledTask ScheduleBuilder::try_next(ScheduledTask scheduled) const {
  const Problem::Task& task = problem_->tasks()[scheduled.task];
  scheduled.ready = std::max(task.release, scheduled.not_before);
  const auto wait_for = [&](int job) {
    const ScheduledTask& last = solution_.tasks.at(last_of_job_[job]);
    scheduled.ready =
        std::max(scheduled.ready, last.end + problem_->transport(last.task, scheduled.task));
  };
  if (last_of_job_[task.job] != kNone) {
    wait_for(task.job);
  } else {
    std::ranges::for_each(problem_->jobs()[task.job].parts, wait_for);
  }
  const int last_index = last_of_machine_[scheduled.machine];
  const Ticks free =
      last_index == kNone ? problem_->free(scheduled.machine) : solution_.tasks[last_index].end;
  scheduled.setup = problem_->setup(scheduled.machine,
                                    last_index == kNone ? kNone : solution_.tasks[last_index].task,
                                    scheduled.task);
  scheduled.begin = std::max(free, scheduled.ready);
  const Ticks time = problem_->time(scheduled.task, scheduled.machine);
  scheduled.end = std::min(
      problem_->end(scheduled.machine, free, scheduled.ready, scheduled.setup, time), kEndless);
  return scheduled;
}

ScheduledTask ScheduleBuilder::try_best_machine(int task) const {
  ScheduledTask best{.end = kEndless + 1};
  for (const Problem::EligibleMachine& option : problem_->tasks()[task].eligible) {
    const ScheduledTask scheduled = try_next({task, option.machine});
    if (scheduled.end < best.end) best = scheduled;
  }
  return best;
}

void ScheduleBuilder::add(const ScheduledTask& scheduled) {
  last_of_machine_[scheduled.machine] = last_of_job_[problem_->tasks()[scheduled.task].job] =
      static_cast<int>(solution_.tasks.size());
  solution_.tasks.push_back(scheduled);
  solution_.makespan = std::max(solution_.makespan, scheduled.end);
}

Solution build_schedule(const Problem& problem, std::span<const ScheduledTask> tasks) {
  ScheduleBuilder builder(problem);
  for (const ScheduledTask& scheduled : tasks) builder.add(builder.try_next(scheduled));
  return builder.finish();
}

JobPaths job_paths_of(const Problem& problem, const Solution& solution) {
  JobPaths paths(problem.jobs().size());
  for (const ScheduledTask& scheduled : solution.tasks)
    paths[problem.tasks()[scheduled.task].job].push_back(scheduled);
  return paths;
}

Solution merge_paths(const Problem& problem, const JobPaths& paths) {
  TAKT_CHECK(paths.size() == problem.jobs().size(), "there is one path per job");
  using Next = std::tuple<Ticks, Ticks, int, std::size_t>;
  std::priority_queue<Next, std::vector<Next>, std::greater<>> queue;
  const auto enqueue = [&](int job, std::size_t position) {
    queue.emplace(paths[job][position].begin, paths[job][position].end, job, position);
  };
  std::vector<std::size_t> awaited;
  for (const Problem::Job& job : problem.jobs()) {
    if (job.parts.empty()) enqueue(static_cast<int>(awaited.size()), 0);
    awaited.push_back(job.parts.size());
  }
  ScheduleBuilder builder(problem);
  while (!queue.empty()) {
    const auto [begin, end, job, position] = queue.top();
    queue.pop();
    const ScheduledTask& scheduled = paths[job][position];
    builder.add(scheduled.machine == kNone ? builder.try_best_machine(scheduled.task)
                                           : builder.try_next(scheduled));
    const int joins = problem.jobs()[job].joins;
    if (position + 1 < paths[job].size()) {
      enqueue(job, position + 1);
    } else if (joins != kNone && --awaited[joins] == 0) {
      enqueue(joins, 0);
    }
  }
  return builder.finish();
}

std::vector<ScheduledTask> shortest_path(const Problem& problem, int job) {
  const Problem::Job& current = problem.jobs()[job];
  std::vector<ScheduledTask> path;
  add_shortest(current.rest.route, problem, current, path);
  const Snapshot::Job& source = *current.source;
  Ticks time = problem.tasks()[path.front().task].release + source.part().before.time.micros();
  for (ScheduledTask& scheduled : path) {
    scheduled.begin = time;
    scheduled.end = time +=
        current.rest.operations[current.local(scheduled.task)].mean_time.micros();
  }
  return path;
}

JobPaths shortest_paths(const Problem& problem) {
  JobPaths paths;
  for (int job = 0; std::cmp_less(job, problem.jobs().size()); ++job)
    paths.push_back(shortest_path(problem, job));
  return paths;
}

}  // namespace takt::planning
