#include "planning/anneal/latest_times.h"

#include <ranges>

namespace takt::planning {
namespace {

/// When the job must be at the machine, for the task to end by `end`.
Ticks latest_ready(const CostModel& model, const ScheduledTask& scheduled, Ticks end) {
  const Problem& problem = model.problem();
  const Ticks work = problem.time(scheduled.task, scheduled.machine) +
                     (problem.shop().setup_ahead ? 0 : scheduled.setup);
  return model.hours(scheduled.machine).latest_start(work, end);
}

}  // namespace

std::vector<Ticks> latest_ends_of(const CostModel& model, const Solution& solution,
                                  std::span<const Window> windows) {
  const Problem& problem = model.problem();
  const std::vector<Ticks> ends = order_ends(problem, solution);
  std::vector<bool> is_searched(problem.size());
  for (const Window& window : windows) {
    for (int at = window.first; at < window.end; ++at) is_searched[solution.tasks[at].task] = true;
  }
  std::vector<Ticks> latest(problem.size());
  std::vector<Ticks> machine_limits(problem.machines(), kEndless);
  std::vector<const ScheduledTask*> nexts(problem.jobs().size());
  for (const ScheduledTask& scheduled : std::views::reverse(solution.tasks)) {
    const int number = problem.tasks()[scheduled.task].job;
    const Problem::Job& job = problem.jobs()[number];
    const ScheduledTask* next = std::exchange(nexts[number], &scheduled);
    if (next == nullptr && job.joins != kNone) next = nexts[job.joins];
    Ticks end = next == nullptr ? model.free_until(job.order, ends[job.order])
                                : latest_ready(model, *next, latest[next->task]) -
                                      problem.transport(scheduled.task, next->task);
    if (model.counts_makespan()) end = std::min(end, solution.makespan);
    if (is_searched[scheduled.task] || (next != nullptr && is_searched[next->task])) end = 0;
    end = std::max(std::min(end, machine_limits[scheduled.machine]), scheduled.end);
    latest[scheduled.task] = end;
    machine_limits[scheduled.machine] =
        is_searched[scheduled.task]
            ? 0
            : model.hours(scheduled.machine)
                  .latest_start(scheduled.setup + problem.time(scheduled.task, scheduled.machine),
                                end);
  }
  return latest;
}

Solution delay_early_orders(const CostModel& model, const Solution& solution) {
  const Problem& problem = model.problem();
  const std::vector<Ticks> latest = latest_ends_of(model, solution);
  std::vector<ScheduledTask> tasks = solution.tasks;
  std::vector<bool> is_seen(problem.jobs().size());
  for (ScheduledTask& scheduled : std::views::reverse(tasks)) {
    const int job = problem.tasks()[scheduled.task].job;
    const bool is_final = !is_seen[job] && problem.jobs()[job].joins == kNone;
    is_seen[job] = true;
    if (model.may_delay(scheduled.task, false, is_final) && latest[scheduled.task] > scheduled.end)
      scheduled.not_before = latest_ready(model, scheduled, latest[scheduled.task]);
  }
  return build_schedule(problem, tasks);
}

}  // namespace takt::planning
