#pragma once

#include <utility>
#include <vector>

#include "planning/solution.h"

namespace takt::planning {

/// A draft as a graph, in which each task waits for the one before it in its job, or for its job's
/// parts, and for the one before it on its machine. It keeps the tasks in an order that respects
/// all of that, so a move retimes only what follows it. `kPlain` is `Problem::is_plain`.
///
/// Past the tasks come a node that is `sentinel`, and one that starts each machine's line.
template <bool kPlain>
class Graph {
 public:
  struct Node {
    Ticks end = 0;
    Ticks tail = 0;      ///< from its start to the makespan, along the longest path
    Ticks ready = 0;     ///< as far as its job goes
    Ticks job_tail = 0;  ///< from its end, along the path that starts with its job
    Ticks time = 0;
    Ticks release = 0;
    Ticks setup = 0;
    Ticks elapsed = 0;         ///< its time, and any pause
    Ticks transport_time = 0;  ///< to `job_next`
    int job_previous = 0;
    int sibling = 0;  ///< another part's last task with the same `job_next`
    int job_next = 0;
    int machine_previous = 0;
    int machine_next = 0;
    int machine = 0;
    int position = 0;  ///< in its machine's line
    int rank = 0;      ///< in the order of all tasks
  };

  Graph(const Problem& problem, const Solution& solution)
      : problem_(&problem),
        sentinel_(problem.size()),
        nodes_(sentinel_ + 1 + problem.machines(), unlinked_node()),
        sequences_(problem.machines()),
        marked_(nodes_.size()) {
    for (int machine = 0; machine < problem.machines(); ++machine) {
      sequences_[machine] = {sentinel_ + 1 + machine};
      nodes_[sentinel_ + 1 + machine].end = problem.free(machine);
    }
    std::vector<int> last_tasks(problem.jobs().size(), sentinel_);
    for (const ScheduledTask& scheduled : solution.picks) add(scheduled, last_tasks);
    for (int machine = 0; machine < problem.machines(); ++machine) {
      sequences_[machine].push_back(sentinel_);
      relink(machine, 1);
    }
    retime(0, static_cast<int>(order_.size()) - 1);
  }

  const Node& operator[](int task) const { return nodes_[task]; }
  int sentinel() const { return sentinel_; }
  bool is_task(int node) const { return node < sentinel_; }
  /// The machine's start, its tasks, and `sentinel`.
  const std::vector<int>& sequence(int machine) const { return sequences_[machine]; }
  Ticks makespan() const { return makespan_; }

  void copy_tasks(std::vector<ScheduledTask>& tasks) const {
    tasks.resize(order_.size());
    for (std::size_t i = 0; i < tasks.size(); ++i)
      tasks[i] = {order_[i], nodes_[order_[i]].machine};
  }

  Ticks setup(int machine, int last, int next) const {
    return kPlain || !is_task(next) ? 0 : problem_->setup(machine, last, next);
  }
  /// When `task` would end after `last`, were that to end at `free`.
  Ticks end_after(int machine, int last, Ticks free, int task, Ticks ready, Ticks time) const {
    if (kPlain) return std::max(free, ready) + time;
    return problem_->end(machine, free, ready, setup(machine, last, task), time);
  }

  /// Puts `task` at `position` in the machine's line, as that is without it. It returns false, and
  /// changes nothing, if tasks would wait for one another.
  bool move(int task, int machine, int position) {
    Node& node = nodes_[task];
    const int old_machine = node.machine;
    const int old_position = node.position;
    Span changed{node.rank, node.rank};
    widen(changed, node.machine_previous, node.machine_next);
    shift(task, machine, position);
    if (!restore_order(node.machine_previous, task, changed) ||
        !restore_order(task, node.machine_next, changed)) {
      shift(task, old_machine, old_position);
      return false;
    }
    widen(changed, node.machine_previous, node.machine_next);
    node.time = problem_->time(task, machine);
    retime(changed.first, changed.last);
    return true;
  }

  /// Exchanges `task` with the next of its job. It returns false as `move` does.
  bool swap_in_job(int task) {
    const int next = nodes_[task].job_next;
    Span changed{0, 0};
    exchange(task, next);
    if (!restore_order(next, task, changed)) {
      exchange(next, task);
      return false;
    }
    retime(0, static_cast<int>(order_.size()) - 1);
    return true;
  }

 private:
  struct Span {
    int first;
    int last;
  };

  Node unlinked_node() const {
    return {.job_previous = sentinel_,
            .sibling = sentinel_,
            .job_next = sentinel_,
            .machine_next = sentinel_};
  }

  void add(const ScheduledTask& scheduled, std::vector<int>& last_tasks) {
    const Problem::Task& task = problem_->tasks()[scheduled.task];
    Node& node = nodes_[scheduled.task];
    node.machine = scheduled.machine;
    node.time = problem_->time(scheduled.task, scheduled.machine);
    node.release = task.release;
    node.rank = static_cast<int>(order_.size());
    order_.push_back(scheduled.task);
    sequences_[scheduled.machine].push_back(scheduled.task);
    if (is_task(last_tasks[task.job])) {
      join(last_tasks[task.job], scheduled.task);
    } else {
      for (const int part : problem_->jobs()[task.job].parts)
        join(last_tasks[part], scheduled.task);
    }
    last_tasks[task.job] = scheduled.task;
  }

  void join(int earlier, int later) {
    nodes_[earlier].job_next = later;
    nodes_[earlier].transport_time = problem_->transport(earlier, later);
    nodes_[earlier].sibling = std::exchange(nodes_[later].job_previous, earlier);
  }

  void exchange(int first, int second) {
    const int after = nodes_[second].job_next;
    nodes_[second].job_previous = nodes_[second].job_next = sentinel_;
    nodes_[second].transport_time = 0;
    for (int last = std::exchange(nodes_[first].job_previous, sentinel_); is_task(last);)
      join(std::exchange(last, nodes_[last].sibling), second);
    nodes_[first].job_next = nodes_[first].sibling = sentinel_;
    nodes_[first].transport_time = 0;
    if (is_task(after)) {
      int* link = &nodes_[after].job_previous;
      while (*link != second) link = &nodes_[*link].sibling;
      *link = nodes_[second].sibling;
      join(first, after);
    }
    join(second, first);
  }

  void shift(int task, int machine, int position) {
    Node& node = nodes_[task];
    sequences_[node.machine].erase(sequences_[node.machine].begin() + node.position);
    sequences_[machine].insert(sequences_[machine].begin() + position, task);
    const int old_position = node.position;
    if (node.machine != machine) relink(node.machine, old_position);
    relink(machine, node.machine == machine ? std::min(position, old_position) : position);
    node.machine = machine;
  }

  void relink(int machine, int from) {
    const std::vector<int>& sequence = sequences_[machine];
    for (int position = from; std::cmp_less(position, sequence.size()); ++position) {
      nodes_[sequence[position - 1]].machine_next = sequence[position];
      nodes_[sequence[position]].machine_previous = sequence[position - 1];
      nodes_[sequence[position]].position = position;
    }
  }

  /// A task's tail changes with the task after it, and its end with the one before.
  void widen(Span& span, int last, int next) const {
    if (is_task(last)) span.last = std::max(span.last, nodes_[last].rank);
    if (is_task(next)) span.first = std::min(span.first, nodes_[next].rank);
    if (!kPlain && is_task(next)) span.last = std::max(span.last, nodes_[next].rank);
  }

  /// Moves `later`, and what waits for it, behind `earlier` (Marchetti-Spaccamela et al. 1996).
  bool restore_order(int earlier, int later, Span& changed) {
    if (!is_task(earlier) || !is_task(later)) return true;
    const Span span{nodes_[later].rank, nodes_[earlier].rank};
    if (span.last < span.first) return true;
    marked_[later] = ++mark_;
    for (int rank = span.first; rank < span.last; ++rank) {
      if (marked_[order_[rank]] != mark_) continue;
      const Node& node = nodes_[order_[rank]];
      marked_[node.job_next] = marked_[node.machine_next] = mark_;
    }
    if (marked_[earlier] == mark_) return false;
    postponed_.clear();
    int next = span.first;
    const auto append = [&](int task) {
      nodes_[task].rank = next;
      order_[next++] = task;
    };
    for (int rank = span.first; rank <= span.last; ++rank) {
      if (marked_[order_[rank]] == mark_) {
        postponed_.push_back(order_[rank]);
      } else {
        append(order_[rank]);
      }
    }
    std::ranges::for_each(postponed_, append);
    changed = {std::min(changed.first, span.first), std::max(changed.last, span.last)};
    return true;
  }

  void retime(int first, int last) {
    const int size = static_cast<int>(order_.size());
    for (int rank = first; rank < size; ++rank) time_forwards(order_[rank]);
    // A pause anywhere may have grown or gone.
    for (int rank = kPlain ? last : size - 1; rank >= 0; --rank)
      time_backwards(nodes_[order_[rank]]);
    makespan_ = 0;
    for (const std::vector<int>& sequence : sequences_) {
      if (sequence.size() > 2) makespan_ = std::max(makespan_, nodes_[sequence.end()[-2]].end);
    }
  }

  void time_forwards(int task) {
    Node& node = nodes_[task];
    Ticks ready = node.release;
    int last = node.job_previous;
    do {
      ready = std::max(ready, nodes_[last].end + (kPlain ? 0 : nodes_[last].transport_time));
      last = nodes_[last].sibling;
    } while (last != sentinel_);
    node.ready = ready;
    const Ticks free = nodes_[node.machine_previous].end;
    if constexpr (kPlain) {
      node.end = std::max(ready, free) + node.time;
    } else {
      node.setup = setup(node.machine, node.machine_previous, task);
      node.end = problem_->end(node.machine, free, ready, node.setup, node.time);
      node.elapsed = node.end - problem_->unbroken_start(free, ready, node.setup);
    }
  }

  void time_backwards(Node& node) {
    const Node& job_successor = nodes_[node.job_next];
    const Node& machine_successor = nodes_[node.machine_next];
    if constexpr (kPlain) {
      node.job_tail = job_successor.tail;
      node.tail = node.time + std::max(job_successor.tail, machine_successor.tail);
    } else {
      node.job_tail = node.transport_time +
                      (problem_->shop().setup_ahead ? 0 : job_successor.setup) + job_successor.tail;
      node.tail =
          node.elapsed + std::max(node.job_tail, machine_successor.setup + machine_successor.tail);
    }
  }

  const Problem* problem_;
  int sentinel_;
  std::vector<Node> nodes_;
  std::vector<std::vector<int>> sequences_;
  std::vector<int> order_;
  Ticks makespan_ = 0;
  std::vector<std::uint64_t> marked_;
  std::uint64_t mark_ = 0;
  std::vector<int> postponed_;
};

}  // namespace takt::planning
