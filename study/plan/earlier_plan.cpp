#include "study/plan/earlier_plan.h"

#include <map>

#include "formats/tables/schedule_csv.h"
#include "formats/text_file.h"
#include "formats/values.h"
#include "study/plan/read_schedule.h"

namespace takt {
namespace {

using Rows = std::vector<const ScheduledOperation*>;

bool is_as_in(const ScheduledOperation& row, const planning::ScheduledTask& scheduled) {
  return row.machine == MachineId(scheduled.machine) && row.end.micros() == scheduled.end;
}

/// The tasks whose rows begin before `freeze`, and that wait for no other tasks.
planning::Solution frozen_work(const planning::Problem& problem, const Rows& rows, Time freeze) {
  planning::ScheduleBuilder builder(problem);
  std::vector<bool> waits(problem.jobs().size());
  for (const planning::ScheduledTask& scheduled : solution_of_rows(problem, rows, true).tasks) {
    const int job = problem.tasks()[scheduled.task].job;
    const ScheduledOperation* row = rows[scheduled.task];
    waits[job] = waits[job] || row == nullptr || row->setup_start >= freeze;
    if (!waits[job]) {
      builder.add(builder.try_next(scheduled));
    } else if (const int joins = problem.jobs()[job].joins; joins != planning::kNone) {
      waits[joins] = true;
    }
  }
  return builder.finish();
}

/// The shop at `freeze`, with the frozen work begun.
Snapshot snapshot_after(const planning::Problem& problem, const planning::Solution& frozen,
                        Time freeze) {
  Snapshot shop = problem.shop();
  shop.now = freeze;
  for (const planning::ScheduledTask& scheduled : frozen.tasks) {
    const planning::Problem::Task& task = problem.tasks()[scheduled.task];
    Snapshot::Job& job = shop.jobs[problem.jobs()[task.job].source - problem.shop().jobs.data()];
    Snapshot::Machine& machine = shop.machines[scheduled.machine];
    job.begun.push_back(task.operation);
    job.ready = machine.free = Time(Duration(scheduled.end));
    machine.tooling = task.tooling;
  }
  return shop;
}

}  // namespace

EarlierPlan::EarlierPlan(const KeepOptions& options, const Scenario& scenario,
                         const planning::Problem& whole)
    : whole_(&whole),
      schedule_(
          parse_schedule_csv(read_file(options.path, {"--keep"}), options.path, scenario).rows),
      freeze_(options.freeze.empty()
                  ? Time()
                  : read_instant(option_value("--freeze", options.freeze), scenario)),
      move_cost_(options.move_cost.empty()
                     ? Duration(whole.mean_time())
                     : read_time(option_value("--move-cost", options.move_cost), scenario)),
      rows_(rows_of_tasks(whole, schedule_)),
      frozen_(frozen_work(whole, rows_, freeze_)),
      shop_after_(snapshot_after(whole, frozen_, freeze_)),
      rest_(shop_after_) {
  if (!schedule_.empty() && whole.size() > 0 &&
      std::ranges::count(rows_, nullptr) == whole.size()) {
    throw InputError({options.path},
                     "no row has an order, operation and machine of this scenario; "
                     "give the schedule.csv of an earlier plan of it");
  }
}

std::vector<planning::KeptTask> EarlierPlan::kept_tasks() const {
  std::vector<planning::KeptTask> kept;
  for (const ScheduledOperation* row : rows_of_tasks(rest_, schedule_)) {
    kept.push_back(row == nullptr ? planning::KeptTask()
                                  : planning::KeptTask{static_cast<int>(row->machine.index()),
                                                       not_before_of(rest_, *row),
                                                       row->end.micros(), move_cost_.real()});
  }
  return kept;
}

std::vector<planning::Solution> EarlierPlan::starts() const {
  const Rows rows = rows_of_tasks(rest_, schedule_);
  return {solution_of_rows(rest_, rows, true, Time(kLongestTime)),
          solution_of_rows(rest_, rows, true)};
}

planning::Solution EarlierPlan::joined_with(const planning::Solution& of_rest) const {
  const auto key_of = [](const planning::Problem& problem, int task) {
    const planning::Problem::Task& each = problem.tasks()[task];
    return std::pair(problem.jobs()[each.job].source->id, each.operation);
  };
  std::map<std::pair<JobId, OperationIndex>, int> tasks;
  for (int task = 0; task < whole_->size(); ++task) tasks.emplace(key_of(*whole_, task), task);
  planning::Solution joined = frozen_;
  for (planning::ScheduledTask scheduled : of_rest.tasks) {
    scheduled.task = tasks.at(key_of(rest_, scheduled.task));
    joined.tasks.push_back(scheduled);
  }
  joined.makespan = std::max(joined.makespan, of_rest.makespan);
  return joined;
}

PlanSummary::Changes EarlierPlan::changes_in(const planning::Solution& solution) const {
  PlanSummary::Changes changes;
  for (const planning::ScheduledTask& scheduled : solution.tasks) {
    const ScheduledOperation* row = rows_[scheduled.task];
    if (row == nullptr) {
      ++changes.added;
      continue;
    }
    const bool is_same = is_as_in(*row, scheduled);
    ++(is_same ? changes.unchanged : changes.moved);
    if (row->machine != MachineId(scheduled.machine)) ++changes.moved_to_other_machine;
    if (row->setup_start < freeze_) ++(is_same ? changes.frozen : changes.frozen_but_moved);
  }
  return changes;
}

}  // namespace takt
