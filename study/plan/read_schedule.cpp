#include "study/plan/read_schedule.h"

#include <unordered_map>

#include "planning/routes.h"

namespace takt {
namespace {

/// The operations of a job's remaining route: those that have rows, in the order of the rows, and
/// whichever others the route needs.
std::vector<OperationIndex> path_by_rows(const planning::Problem::Job& job,
                                         const std::vector<const ScheduledOperation*>& rows) {
  RouteState state(job.rest);
  for (OperationIndex i = 0; i < state.marks.size(); ++i) {
    if (rows[job.task(i)] != nullptr && state.marks[i] == RouteState::Mark::open)
      state.choose(job.rest, i);
  }
  return planning::path_through(job.rest, std::move(state), [&](OperationIndex operation) {
    const ScheduledOperation* row = rows[job.task(operation)];
    return row == nullptr ? std::pair(kNever, kNever) : std::pair(row->end, row->start);
  });
}

}  // namespace

std::vector<const ScheduledOperation*> rows_of_tasks(const planning::Problem& problem,
                                                     const Schedule& schedule) {
  const auto key_of = [](const std::string& order, const std::string& operation) {
    return order + '\0' + operation;
  };
  std::unordered_map<std::string, const ScheduledOperation*> by_name(schedule.size());
  for (const ScheduledOperation& row : schedule) {
    const ScheduledOperation*& last = by_name[key_of(row.order, row.operation)];
    if (last == nullptr || last->end <= row.end) last = &row;
  }
  std::vector<const ScheduledOperation*> rows;
  for (const planning::Problem::Task& task : problem.tasks()) {
    const Snapshot::Job& job = *problem.jobs()[task.job].source;
    const auto found =
        by_name.find(key_of(job.order_spec->id, job.part().full_name(task.operation)));
    const bool fits = found != by_name.end() &&
                      job.part().operations[task.operation].time_on(found->second->machine);
    rows.push_back(fits ? found->second : nullptr);
  }
  return rows;
}

planning::Ticks not_before_of(const planning::Problem& problem, const ScheduledOperation& row) {
  return (problem.shop().setup_ahead ? row.start : row.setup_start).micros();
}

planning::Solution solution_of_rows(const planning::Problem& problem,
                                    const std::vector<const ScheduledOperation*>& rows,
                                    bool keeps_starts, Time new_from) {
  planning::JobPaths paths;
  for (const planning::Problem::Job& job : problem.jobs()) {
    std::vector<planning::ScheduledTask>& path = paths.emplace_back();
    for (const OperationIndex operation : path_by_rows(job, rows)) {
      const int task = job.task(operation);
      if (const ScheduledOperation* row = rows[task]) {
        path.push_back({.task = task,
                        .machine = static_cast<int>(row->machine.index()),
                        .not_before = keeps_starts ? not_before_of(problem, *row) : 0,
                        .begin = row->setup_start.micros(),
                        .end = row->end.micros()});
        continue;
      }
      const planning::Ticks begin = path.empty()
                                        ? std::max(problem.tasks()[task].release, new_from.micros())
                                        : path.back().end;
      path.push_back({.task = task,
                      .machine = planning::kNone,
                      .begin = begin,
                      .end = begin + problem.tasks()[task].least_time});
    }
  }
  return planning::merge_paths(problem, paths);
}

}  // namespace takt
