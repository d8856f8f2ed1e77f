#include "planning/anneal/moves.h"

#include <ranges>

#include "planning/routes.h"

namespace takt::planning {
namespace {

/// The job's path with `wanted`, which is in a branch that `old` does not use. All else stays.
std::vector<int> path_with(const Problem::Job& job, const std::vector<int>& old, int wanted) {
  RouteState state(job.rest);
  state.choose(job.rest, job.local(wanted));
  std::vector<int> positions(job.rest.operations.size(), kNone);
  for (int position = 0; const int task : old) {
    positions[job.local(task)] = position++;
    if (state.marks[job.local(task)] == RouteState::Mark::open)
      state.choose(job.rest, job.local(task));
  }
  std::vector<int> path;
  for (const OperationIndex operation :
       path_through(job.rest, state, [&](OperationIndex each) { return positions[each]; }))
    path.push_back(job.task(operation));
  return path;
}

/// The path with `task` up to `steps` places later, or earlier if negative, as far as its route
/// allows.
std::vector<int> path_reordered(const Problem::Job& job, std::vector<int> path, int task,
                                int steps) {
  const int step = steps > 0 ? 1 : -1;
  for (auto at = std::ranges::find(path, task) - path.begin();
       steps != 0 && at + step >= 0 && at + step < std::ssize(path) &&
       fork_between(job.rest.route, job.local(task), job.local(path[at + step])) != nullptr;
       at += step, steps -= step)
    std::swap(path[at], path[at + step]);
  return path;
}

}  // namespace

Moves::Moves(const CostModel& model, TaskList& list, Random& random)
    : model_(&model),
      problem_(&model.problem()),
      list_(&list),
      random_(&random),
      editor_(model, list, random) {
  bool has_branches = false;
  for (int rank = 0; rank < list.size(); ++rank)
    has_branches = has_branches || !problem_->jobs()[list[list.at(rank)].job].rest.is_plain();
  const auto add = [&](bool (Moves::*kind)(int), int share) {
    kinds_.insert(kinds_.end(), share, kind);
  };
  add(&Moves::shift_on_machine, 6);
  add(&Moves::change_machine, 4);
  add(&Moves::swap_tasks, 4);
  add(&Moves::shift_batch, 2);
  add(&Moves::shift_order, 1);
  add(&Moves::expedite_order, 1);
  if (has_branches) add(&Moves::change_path, 4);
  if (editor_.has_delays()) add(&Moves::change_delay, 6);
  if (!model.criteria().kept.empty()) add(&Moves::restore_order, 3);
}

bool Moves::make() {
  const int task = list_->at(random_->integer(0, list_->size() - 1));
  if ((*list_)[task].machine == kNone) return false;
  return (this->*kinds_[random_->integer(0, static_cast<int>(kinds_.size()) - 1)])(task);
}

bool Moves::shift_on_machine(int task) {
  const int steps = any_sign() * small_count();
  const int other = editor_.neighbour(task, steps);
  if (other == task) return false;
  editor_.place(task, list_->rank(other), (*list_)[task].machine);
  return true;
}

bool Moves::change_machine(int task) {
  const int machine = any_machine(task);
  if (machine == (*list_)[task].machine) return false;
  const int last = list_->last_before(list_->rank(task), machine);
  const int steps = small_count() - 1;
  const bool is_later = random_->chance(0.5);
  const int first = is_later ? (*list_)[last].machine_next : last;
  if (steps == 0 || !list_->is_listed(first)) {
    editor_.place(task, list_->rank(task), machine);
  } else {
    editor_.place(task, list_->rank(editor_.neighbour(first, is_later ? steps - 1 : 1 - steps)),
                  machine);
  }
  return true;
}

bool Moves::swap_tasks(int task) {
  const int machine = (*list_)[task].machine;
  const int other_machine = any_machine(task);
  int other = list_->last_before(list_->rank(task), other_machine);
  if (!list_->is_listed(other)) other = (*list_)[other].machine_next;
  if (!list_->is_listed(other)) return false;
  other = editor_.neighbour(other, any_sign() * small_count() + (random_->chance(0.5) ? 1 : 0));
  if (other == task || problem_->time(other, machine) == kNone) return false;
  const int rank = list_->rank(task);
  editor_.place(task, list_->rank(other), other_machine);
  editor_.place(other, rank, machine);
  return true;
}

/// Moves the task together with those that follow it without a setup.
bool Moves::shift_batch(int task) {
  const TaskList& list = *list_;
  while (list[task].setup == 0 && list.is_listed(list[task].machine_previous) &&
         random_->chance(0.8))
    task = list[task].machine_previous;
  tasks_ = {task};
  for (int next = list[task].machine_next;
       list.is_listed(next) && list[next].setup == 0 && random_->chance(0.8);
       next = list[next].machine_next)
    tasks_.push_back(next);
  if (tasks_.size() == 1) return false;
  const int machine = any_machine(task);
  if (std::ranges::any_of(tasks_, [&](int each) { return problem_->time(each, machine) == kNone; }))
    return false;
  if (machine != list[task].machine) {
    editor_.place(task, list.rank(task), machine);
  } else if (random_->chance(0.5)) {
    const int other = editor_.neighbour(task, -small_count());
    if (other == task) return false;
    editor_.place(task, list.rank(other), machine);
  } else {
    const int other = editor_.neighbour(tasks_.back(), small_count());
    if (other == tasks_.back()) return false;
    editor_.place(tasks_.back(), list.rank(other), machine);
    for (std::size_t i = tasks_.size() - 1; i-- > 0;)
      editor_.place_before(tasks_[i], tasks_[i + 1], machine);
    return true;
  }
  for (std::size_t i = 1; i < tasks_.size(); ++i)
    editor_.place_after(tasks_[i], tasks_[i - 1], machine);
  return true;
}

bool Moves::shift_order(int task) {
  const TaskList& list = *list_;
  editor_.list_order(task, tasks_);
  const int distance = any_sign() * static_cast<int>(4 * any_scale(list.size() / 8.0));
  if (distance > 0) std::ranges::reverse(tasks_);
  if (random_->chance(0.5)) tasks_.erase(std::ranges::find(tasks_, task) + 1, tasks_.end());
  const bool rechoose = random_->chance(0.5);
  for (const int each : tasks_) {
    const int rank = std::clamp(list.rank(each) + distance, 0, list.size() - 1);
    editor_.place(each, rank,
                  rechoose ? editor_.best_machine(each, rank, list[list.at(rank)].start())
                           : list[each].machine);
  }
  return true;
}

/// Moves the task, and lets the order's later tasks follow it with little waiting.
bool Moves::expedite_order(int task) {
  const TaskList& list = *list_;
  editor_.list_order(task, tasks_);
  if (random_->chance(0.5)) task = tasks_.front();
  tasks_.erase(tasks_.begin(), std::ranges::find(tasks_, task));
  const int rank = list.rank(task) + any_sign() * static_cast<int>(any_scale(list.size() / 2.0));
  editor_.place_in_turn(tasks_, list[list.at(std::clamp(rank, 0, list.size() - 1))].start());
  return true;
}

/// Takes another branch of a `one_of`, or moves the task within an `any_order`.
bool Moves::change_path(int task) {
  const TaskList& list = *list_;
  const int number = list[task].job;
  const Problem::Job& job = problem_->jobs()[number];
  if (job.rest.is_plain()) return false;
  const std::vector<int> old = list.path(number);
  const int drawn = job.task(random_->integer(0, static_cast<int>(job.rest.operations.size()) - 1));
  const std::vector<int> path = list[drawn].machine == kNone
                                    ? path_with(job, old, drawn)
                                    : path_reordered(job, old, task, any_sign() * small_count());
  const auto [old_first, first] = std::ranges::mismatch(old, path);
  if (first == path.end()) return false;
  const auto [old_last, last] = std::mismatch(old.rbegin(), old.rend(), path.rbegin(), path.rend());
  const std::span<const int> replaced(old_first, old_last.base());
  const std::span<const int> added(first, last.base());
  if (!list.is_listed(replaced.front()) || !list.is_listed(replaced.back())) return false;

  const Ticks time = list[replaced.front()].start();
  // First make the list agree with the path, and then give each task its time.
  for (int previous = replaced.front(); const int each : added) {
    const int machine = list[each].machine == kNone ? any_machine(each) : list[each].machine;
    const int rank = list.rank(previous);
    list_->relocate(each, list.rank(each) > rank ? rank + 1 : rank, machine);
    previous = each;
  }
  for (const int each : replaced) {
    if (std::ranges::count(added, each) == 0) list_->relocate(each, list.rank(each), kNone);
    list_->set_not_before(each, 0);
  }
  list_->set_path(number, path);
  editor_.place_in_turn(added, time);
  return true;
}

/// Starts one of the order's tasks sooner or later on purpose.
bool Moves::change_delay(int task) {
  const TaskList& list = *list_;
  editor_.list_order(task, tasks_);
  std::erase_if(tasks_, [&](int each) { return !editor_.may_delay(each); });
  if (tasks_.empty()) return false;
  task = tasks_[random_->integer(0, static_cast<int>(tasks_.size()) - 1)];
  const auto change = static_cast<Ticks>(any_sign() * model_->scale() / 16 * any_scale(256));
  if (!model_->criteria().goal && random_->chance(0.3)) {
    const int rank = editor_.rank_at(editor_.due_of(task) - list[task].time + change / 2);
    editor_.place(task, rank, random_->chance(0.5) ? list[task].machine : any_machine(task));
    return true;
  }
  // A task can start sooner only if the delayed tasks just before it do too.
  for (int count = change < 0 ? small_count() : 1; count > 0 && list.is_listed(task); --count) {
    const Node& node = list[task];
    const Ticks start = model_->hours(node.machine).latest_start(node.setup + node.time, node.end);
    if (editor_.may_delay(task)) list_->set_not_before(task, std::max<Ticks>(start + change, 0));
    task = node.machine_previous;
  }
  return true;
}

/// Puts the task, or its whole order, back where the earlier plan has it. Or it lets the task start
/// sooner than there.
bool Moves::restore_order(int task) {
  const TaskList& list = *list_;
  const bool is_freed = random_->chance(0.3);
  tasks_ = {task};
  if (random_->chance(0.5)) editor_.list_order(task, tasks_);
  for (const int each : tasks_) {
    const KeptTask& kept = model_->criteria().kept[each];
    if (kept.machine == kNone) continue;
    if (!is_freed && (list[each].machine != kept.machine || list[each].end != kept.end)) {
      const int rank = editor_.rank_at(kept.end - problem_->time(each, kept.machine));
      editor_.place(each, list.rank(each) < rank ? rank - 1 : rank, kept.machine);
    }
    list_->set_not_before(each, is_freed ? 0 : kept.not_before);
  }
  return true;
}

int Moves::any_machine(int task) {
  const auto& eligible = problem_->tasks()[task].eligible;
  return eligible[random_->integer(0, static_cast<int>(eligible.size()) - 1)].machine;
}

int Moves::small_count() {
  int count = 1;
  while (random_->chance(0.5)) ++count;
  return count;
}

double Moves::any_scale(double most) {
  return std::pow(std::max(most, 1.0), random_->fraction());
}

}  // namespace takt::planning
