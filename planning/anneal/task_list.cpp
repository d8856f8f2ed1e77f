#include "planning/anneal/task_list.h"

#include <bit>
#include <ranges>

namespace takt::planning {
namespace {

constexpr unsigned kWordBits = 64;

// The cost per tick by which a task after the window ends later, and the further cost once it has
// missed its latest end.
constexpr double kCostOfLaterEnd = 0.003;
constexpr double kCostOfMissedEnd = 1000;
/// An evaluation gives up once it is this far above its limit, in units of `CostModel::scale`.
constexpr double kHopelessChange = 0.2;

}  // namespace

TaskList::TaskList(const CostModel& model, const Solution& solution, Window window,
                   std::span<const Ticks> latest_ends)
    : model_(&model),
      problem_(&model.problem()),
      latest_ends_(latest_ends),
      none_(problem_->size()),
      nodes_(none_ + 1 + problem_->machines(),
             {.job_previous = none_, .job_next = none_, .machine_next = none_}),
      ranks_(nodes_.size(), kNone),
      paths_(problem_->jobs().size()),
      terms_(none_ + problem_->orders().size() + 1) {
  for (int task = 0; task < none_; ++task) {
    Node& node = nodes_[task];
    node.release = problem_->tasks()[task].release;
    node.job = problem_->tasks()[task].job;
    node.order = problem_->jobs()[node.job].order;
    const Problem::OpenOrder& order = problem_->orders()[node.order];
    node.is_only_final_job =
        order.final_jobs.size() == 1 && order.begun_end <= problem_->shop().now.micros();
  }
  for (int machine = 0; machine < problem_->machines(); ++machine) {
    machine_heads_.push_back(none_ + 1 + machine);
    nodes_[machine_heads_.back()].end = problem_->free(machine);
  }
  std::vector<int> lasts = machine_heads_;
  for (int position = 0; std::cmp_less(position, solution.tasks.size()); ++position) {
    const ScheduledTask& scheduled = solution.tasks[position];
    Node& node = nodes_[scheduled.task];
    node.machine = scheduled.machine;
    node.time = problem_->time(scheduled.task, node.machine);
    node.not_before = scheduled.not_before;
    node.end = scheduled.end;
    link(std::exchange(lasts[node.machine], scheduled.task), scheduled.task, node.machine);
    paths_[node.job].push_back(scheduled.task);
    if (position < window.first) machine_heads_[node.machine] = scheduled.task;
    if (position >= window.end) ranks_[scheduled.task] = kAfterWindow;
    if (position >= window.first && position < window.end) list_.push_back(scheduled.task);
  }
  for (int job = 0; std::cmp_less(job, paths_.size()); ++job) link_path(job);
  add_unused_tasks();
  marks_.resize(list_.size() / kWordBits + 1);

  for (int task = 0; task < none_; ++task) {
    if (ranks_[task] == kAfterWindow) update_later_task(task);
    if (is_listed(task)) terms_[task] = cost_at(task, nodes_[task].end);
  }
  for (int order = 0; std::cmp_less(order, problem_->orders().size()); ++order) update_order(order);
  update_whole_terms();
  commit();
}

/// Lists the unused tasks of each job that has a task in the window, and sets all ranks.
void TaskList::add_unused_tasks() {
  std::vector<bool> is_seen(paths_.size());
  for (const int used : std::exchange(list_, {})) {
    list_.push_back(used);
    const int number = nodes_[used].job;
    if (is_seen[number]) continue;
    is_seen[number] = true;
    const Problem::Job& job = problem_->jobs()[number];
    for (OperationIndex i = 0; i < job.rest.operations.size(); ++i) {
      if (nodes_[job.task(i)].machine == kNone) list_.push_back(job.task(i));
    }
  }
  number_ranks();
}

void TaskList::number_ranks() {
  machines_.resize(list_.size());
  for (int rank = 0; rank < size(); ++rank) {
    ranks_[list_[rank]] = rank;
    machines_[rank] = nodes_[list_[rank]].machine;
  }
}

int TaskList::last_before(int rank, int machine) const {
  while (rank-- > 0) {
    if (machines_[rank] == machine) return list_[rank];
  }
  return machine_heads_[machine];
}

void TaskList::relocate(int task, int rank, int machine) {
  relocations_.push_back({task, ranks_[task], nodes_[task].machine, nodes_[task].machine_previous});
  take_out(task, rank, machine);
  if (machine != kNone) put_in(task, last_before(rank, machine));
}

/// Takes the task out of its machine's sequence, and gives it its new rank and machine.
void TaskList::take_out(int task, int rank, int machine) {
  Node& node = nodes_[task];
  if (node.machine != kNone) link(node.machine_previous, node.machine_next, node.machine);
  const int step = rank > ranks_[task] ? 1 : -1;
  for (int at = ranks_[task]; at != rank; at += step) {
    const int other = list_[at + step];
    machines_[at] = machines_[at + step];
    list_[at] = other;
    ranks_[other] = at;
  }
  list_[rank] = task;
  ranks_[task] = rank;
  machines_[rank] = machine;
  if (machine == node.machine) return;
  const Ticks time = machine == kNone ? 0 : problem_->time(task, machine);
  added_work_ += time - std::exchange(node.time, time) - std::exchange(node.setup, 0);
  node.machine = machine;
  touched_.push_back(task);
}

void TaskList::put_in(int task, int last) {
  link(task, nodes_[last].machine_next, nodes_[task].machine);
  link(last, task, nodes_[task].machine);
}

inline void TaskList::link(int last, int next, int machine) {
  nodes_[last].machine_next = next;
  if (!is_task(next)) return;
  Node& node = nodes_[next];
  node.machine_previous = last;
  const Ticks setup = problem_->setup(machine, last, next);
  added_work_ += setup - std::exchange(node.setup, setup);
  touched_.push_back(next);
}

void TaskList::set_not_before(int task, Ticks time) {
  Ticks& not_before = nodes_[task].not_before;
  if (not_before == time) return;
  old_times_.emplace_back(&not_before, std::exchange(not_before, time));
  touched_.push_back(task);
}

void TaskList::set_path(int job, std::vector<int> path) {
  old_paths_.emplace_back(job, std::exchange(paths_[job], std::move(path)));
  link_path(job);
}

void TaskList::link_path(int job) {
  const Problem::Job& source = problem_->jobs()[job];
  int last = none_;
  for (const int task : paths_[job]) {
    Node& node = nodes_[task];
    node.job_previous = last;
    node.transport = is_task(last) ? problem_->transport(last, task) : 0;
    node.waits_for_parts = !is_task(last) && !source.parts.empty();
    nodes_[std::exchange(last, task)].job_next = task;
    touched_.push_back(task);
  }
  for (const int part : source.parts) nodes_[paths_[part].back()].job_next = paths_[job].front();
  nodes_[last].job_next = source.joins == kNone ? none_ : paths_[source.joins].front();
  touched_.push_back(nodes_[last].job_next);
}

inline Ticks TaskList::end_of(int task) const {
  const Node& node = nodes_[task];
  Ticks ready =
      std::max({node.release, node.not_before, nodes_[node.job_previous].end + node.transport});
  if (node.waits_for_parts) {
    for_predecessors(task, [&](int last) {
      ready = std::max(ready, nodes_[last].end + problem_->transport(last, task));
    });
  }
  const Time end =
      problem_->ready_times(nodes_[node.machine_previous].end, ready)
          .end(model_->hours(node.machine), {Duration(node.setup), Duration(node.time)});
  return std::min(end.micros(), kEndless);
}

inline void TaskList::mark(int task) {
  const int rank = ranks_[task];
  if (rank == kAfterWindow) {
    later_tasks_.push_back(task);
  } else if (rank >= 0) {
    marks_[rank / kWordBits] |= std::uint64_t{1} << (rank % kWordBits);
  }
}

std::optional<Cost> TaskList::evaluate(double limit) {
  change_ = model_->of_work(added_work_);
  later_tasks_.clear();
  int last_touched = 0;
  for (const int task : touched_) {
    mark(task);
    if (is_listed(task)) last_touched = std::max(last_touched, ranks_[task]);
  }
  limit += kHopelessChange * model_->scale();
  for (std::size_t word = 0; word < marks_.size(); ++word) {
    while (marks_[word] != 0) {
      const std::size_t rank = word * kWordBits + std::countr_zero(marks_[word]);
      marks_[word] &= marks_[word] - 1;
      retime(list_[rank]);
      if (std::cmp_greater(rank, last_touched) && change_.sum() > limit) {
        std::ranges::fill(marks_, 0);
        return std::nullopt;
      }
    }
  }
  for (const int task : later_tasks_) update_later_task(task);
  // A new path may end with another task, or end at the same time.
  for (const auto& [job, path] : old_paths_) update_order(problem_->jobs()[job].order);
  update_whole_terms();
  return change_;
}

inline void TaskList::retime(int task) {
  Node& node = nodes_[task];
  const Ticks end = node.machine == kNone ? node.end : end_of(task);
  if (model_->counts_tasks()) set_term(task, cost_at(task, end));
  if (end == node.end) return;
  old_times_.emplace_back(&node.end, std::exchange(node.end, end));
  mark(node.machine_next);
  mark(node.job_next);
  if (is_task(node.job_next)) return;
  if (node.is_only_final_job) {
    set_term(none_ + node.order, model_->of_order(node.order, end, node.machine));
  } else {
    update_order(node.order);
  }
}

inline void TaskList::set_term(int index, const Cost& cost) {
  change_ = change_ + (cost - terms_[index]);
  old_terms_.emplace_back(index, std::exchange(terms_[index], cost));
}

void TaskList::update_order(int order) {
  const Problem::OpenOrder& source = problem_->orders()[order];
  Ticks end = source.begun_end;
  int machine = 0;
  for (const int job : source.final_jobs) {
    const Node& last = nodes_[paths_[job].back()];
    if (last.end >= end) machine = last.machine;
    end = std::max(end, last.end);
  }
  set_term(none_ + order, model_->of_order(order, end, machine));
}

/// The node keeps its old end, so that the term does not depend on the order of the updates.
void TaskList::update_later_task(int task) {
  const Ticks end = end_of(task);
  const auto missed = static_cast<double>(std::max<Ticks>(end - latest_ends_[task], 0));
  set_term(task, cost_at(task, end) +
                     model_->of_makespan(std::max<Ticks>(end - latest_ends_[task], 0)) +
                     Cost{kCostOfMissedEnd * missed, 0,
                          kCostOfLaterEnd * static_cast<double>(end - nodes_[task].end)});
}

void TaskList::update_whole_terms() {
  if (!model_->counts_makespan() && !model_->counts_rejects()) return;
  Cost cost;
  if (model_->counts_makespan()) cost = model_->of_makespan(makespan());
  if (model_->counts_rejects()) {
    copy_tasks(copied_);
    cost = cost + model_->of_rejects(copied_);
  }
  set_term(static_cast<int>(terms_.size()) - 1, cost);
}

Ticks TaskList::makespan() const {
  Ticks end = 0;
  for (const Problem::OpenOrder& order : problem_->orders()) {
    end = std::max(end, order.begun_end);
    for (const int job : order.final_jobs) end = std::max(end, nodes_[paths_[job].back()].end);
  }
  return end;
}

void TaskList::commit() {
  relocations_.clear();
  old_times_.clear();
  old_terms_.clear();
  old_paths_.clear();
  touched_.clear();
  added_work_ = 0;
}

void TaskList::undo() {
  for (const auto& [task, rank, machine, last] : std::views::reverse(relocations_)) {
    take_out(task, rank, machine);
    if (machine != kNone) put_in(task, last);
  }
  for (const auto& [place, time] : std::views::reverse(old_times_)) *place = time;
  for (const auto& [index, cost] : std::views::reverse(old_terms_)) terms_[index] = cost;
  for (auto& [job, path] : std::views::reverse(old_paths_)) {
    paths_[job] = std::move(path);
    link_path(job);
  }
  commit();
}

void TaskList::sort() {
  // The list is nearly sorted, so insertion is quickest.
  for (int rank = 1; rank < size(); ++rank) {
    const int task = list_[rank];
    const Ticks start = nodes_[task].start();
    int to = rank;
    for (; to > 0 && nodes_[list_[to - 1]].start() > start; --to) list_[to] = list_[to - 1];
    list_[to] = task;
  }
  number_ranks();
}

void TaskList::copy_tasks(std::vector<ScheduledTask>& tasks) const {
  tasks.clear();
  for (const int task : list_) {
    const Node& node = nodes_[task];
    if (node.machine == kNone) continue;
    tasks.push_back({.task = task,
                     .machine = node.machine,
                     .not_before = node.not_before,
                     .setup = node.setup,
                     .end = node.end});
  }
}

}  // namespace takt::planning
