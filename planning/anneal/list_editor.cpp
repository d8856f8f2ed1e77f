#include "planning/anneal/list_editor.h"

namespace takt::planning {

ListEditor::ListEditor(const CostModel& model, TaskList& list, Random& random)
    : model_(&model), problem_(&model.problem()), list_(&list), random_(&random) {
  for (int rank = 0; rank < list.size(); ++rank)
    has_delays_ = has_delays_ || model.may_delay(list.at(rank), true, true);
}

void ListEditor::place(int task, int rank, int machine) {
  const TaskList& list = *list_;
  if (rank < list.rank(task)) {
    list.for_predecessors(task, [&](int last) {
      if (list.rank(last) < rank) return;
      const int spaced = rank_at(list[list.at(rank)].start() - list[last].time);
      place(last, std::min(rank, spaced), list[last].machine);
      ++rank;
    });
    list.for_predecessors(task, [&](int last) { rank = std::max(rank, list.rank(last) + 1); });
  } else if (const int next = list[task].job_next; list.is_task(next) && list.rank(next) <= rank) {
    const int spaced = rank_at(list[list.at(rank)].end + list[task].time);
    place(next, std::max(rank, spaced), list[next].machine);
    rank = std::min(rank, list.rank(next)) - 1;
  }
  list_->relocate(task, rank, machine);
  reset_delay(task);
}

void ListEditor::place_before(int task, int other, int machine) {
  const int rank = list_->rank(other);
  place(task, list_->rank(task) < rank ? rank - 1 : rank, machine);
}

void ListEditor::place_after(int task, int other, int machine) {
  const int rank = list_->rank(other);
  place(task, list_->rank(task) < rank ? rank : rank + 1, machine);
}

/// A task that has been moved starts as soon as it can, unless being early has a cost.
void ListEditor::reset_delay(int task) {
  const TaskList& list = *list_;
  const Node& node = list[task];
  Ticks not_before = 0;
  if (may_delay(task) && random_->chance(0.9)) {
    const Node& next = list[node.machine_next];
    Ticks end = model_->criteria().goal
                    ? list[list.at(std::max(list.rank(task) - 1, 0))].start() + node.time
                    : due_of(task);
    if (list.is_task(node.machine_next) && random_->chance(0.8))
      end =
          std::min(end, model_->hours(node.machine).latest_start(next.setup + next.time, next.end));
    const Ticks work = node.time + (problem_->shop().setup_ahead ? 0 : node.setup);
    not_before = std::max<Ticks>(model_->hours(node.machine).latest_start(work, end), 0);
  }
  list_->set_not_before(task, not_before);
}

bool ListEditor::may_delay(int task) const {
  const Node& node = (*list_)[task];
  return has_delays_ && model_->may_delay(task, !list_->is_task(node.job_previous),
                                          !list_->is_task(node.job_next));
}

Ticks ListEditor::due_of(int task) const {
  return problem_->orders()[problem_->jobs()[(*list_)[task].job].order].spec->due.micros();
}

void ListEditor::list_order(int task, std::vector<int>& tasks) const {
  const TaskList& list = *list_;
  const std::vector<Problem::Job>& jobs = problem_->jobs();
  const int order = jobs[list[task].job].order;
  int job = list[task].job;
  while (job > 0 && jobs[job - 1].order == order) --job;
  tasks.clear();
  for (; std::cmp_less(job, jobs.size()) && jobs[job].order == order; ++job) {
    std::ranges::copy_if(list.path(job), std::back_inserter(tasks),
                         [&](int each) { return list.is_listed(each); });
  }
  std::ranges::sort(tasks, {}, [&](int each) { return list.rank(each); });
  // In a large order, one move takes only the tasks from this one on, and not too many.
  constexpr std::size_t kMaxTasks = 32;
  if (tasks.size() <= kMaxTasks) return;
  tasks.erase(tasks.begin(), std::ranges::find(tasks, task));
  tasks.resize(std::min(tasks.size(), kMaxTasks));
}

int ListEditor::neighbour(int task, int steps) const {
  for (int left = std::abs(steps); left > 0; --left) {
    const int next = steps > 0 ? (*list_)[task].machine_next : (*list_)[task].machine_previous;
    if (!list_->is_listed(next)) break;
    task = next;
  }
  return task;
}

int ListEditor::rank_at(Ticks time) const {
  int low = 0;
  for (int high = list_->size() - 1; low < high;) {
    const int middle = (low + high) / 2;
    if ((*list_)[list_->at(middle)].start() < time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

void ListEditor::place_in_turn(std::span<const int> tasks, Ticks time) {
  const TaskList& list = *list_;
  time = std::max(time, problem_->shop().now.micros());
  const double waiting = random_->fraction() * static_cast<double>(problem_->mean_time());
  for (const int each : tasks) {
    const int rank = rank_at(time);
    place(each, rank, best_machine(each, rank, time));
    const Node& node = list[each];
    time = model_->hours(node.machine)
               .finish(Time(Duration(std::max(time, list[node.machine_previous].end))),
                       Duration(node.setup + node.time +
                                static_cast<Ticks>(waiting * random_->fraction())))
               .micros();
    time = std::min(time, kEndless);
  }
}

int ListEditor::best_machine(int task, int rank, Ticks ready) const {
  const auto& eligible = problem_->tasks()[task].eligible;
  if (eligible.size() == 1) return eligible.front().machine;
  return std::ranges::min(eligible, {},
                          [&](const Problem::EligibleMachine& option) {
                            int last = list_->last_before(rank, option.machine);
                            if (last == task) last = (*list_)[task].machine_previous;
                            const Ticks work =
                                problem_->setup(option.machine, last, task) + option.time;
                            return std::max(ready, (*list_)[last].end) + 3 * work;
                          })
      .machine;
}

}  // namespace takt::planning
