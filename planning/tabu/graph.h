#pragma once

#include <utility>
#include <vector>

#include "planning/solution.h"

namespace takt::planning {

/// A solution as a disjunctive graph, which the tabu search changes one move at a time. Each task
/// waits for its predecessor in its job (or for the last tasks of its job's parts), and for its
/// predecessor on its machine. The graph keeps the tasks in a topological order, so a move only
/// recomputes the times that it can affect. `kPlain` must equal `Problem::is_plain`.
///
/// A task's node has the task's index. After the tasks come the `sentinel`, which stands for no
/// task, and one start node per machine.
template <bool kPlain>
class Graph {
 public:
  struct Node {
    Ticks end = 0;
    /// The length of the longest path from the task's start to the end of the schedule.
    Ticks tail = 0;
    /// When the job is available for the task.
    Ticks ready = 0;
    /// The length of the longest path from the task's end that continues with `job_next`.
    Ticks job_tail = 0;
    Ticks time = 0;
    Ticks release = 0;
    Ticks setup = 0;
    /// The processing time plus any pauses. It is not computed for a plain problem.
    Ticks elapsed = 0;
    /// The transport time to `job_next`.
    Ticks transport_time = 0;
    int job_previous = 0;
    /// The next node in the list of tasks that have the same `job_next`. These are the last tasks
    /// of an assembly's parts, and the list starts at the assembly's `job_previous`.
    int sibling = 0;
    int job_next = 0;
    int machine_previous = 0;
    int machine_next = 0;
    int machine = 0;
    /// The index in the machine's `sequence`.
    int position = 0;
    /// The index in the topological order.
    int rank = 0;
  };

  /// The problem must outlive the graph.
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
    for (const ScheduledTask& scheduled : solution.tasks) add(scheduled, last_tasks);
    for (int machine = 0; machine < problem.machines(); ++machine) {
      sequences_[machine].push_back(sentinel_);
      relink(machine, 1);
    }
    retime(0, static_cast<int>(order_.size()) - 1);
  }

  const Node& operator[](int task) const { return nodes_[task]; }
  int sentinel() const { return sentinel_; }
  bool is_task(int node) const { return node < sentinel_; }
  /// The machine's start node, then its tasks in order, then the `sentinel`.
  const std::vector<int>& sequence(int machine) const { return sequences_[machine]; }
  Ticks makespan() const { return makespan_; }

  /// Replaces `tasks` with the tasks and their machines, in an order that `build_schedule` accepts.
  void copy_tasks(std::vector<ScheduledTask>& tasks) const {
    tasks.resize(order_.size());
    for (std::size_t i = 0; i < tasks.size(); ++i)
      tasks[i] = {order_[i], nodes_[order_[i]].machine};
  }

  Ticks setup(int machine, int last, int next) const {
    return kPlain || !is_task(next) ? 0 : problem_->setup(machine, last, next);
  }
  /// When `task` would end on `machine` if it followed `last`, and `last` ended at `free`.
  Ticks end_after(int machine, int last, Ticks free, int task, Ticks ready, Ticks time) const {
    if (kPlain) return std::max(free, ready) + time;
    return problem_->end(machine, free, ready, setup(machine, last, task), time);
  }

  /// Moves `task` to `position` in the machine's sequence, counted with the task removed. If that
  /// would make a cycle, it returns false and leaves the schedule unchanged.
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

  /// Swaps `task` with the next task of its job. It returns false for a cycle, as `move` does.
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
  /// A range of ranks, including both ends.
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

  /// Extends `span` to a task's neighbours on its machine, because a task's tail depends on its
  /// successor, and its end on its predecessor.
  void widen(Span& span, int last, int next) const {
    if (is_task(last)) span.last = std::max(span.last, nodes_[last].rank);
    if (is_task(next)) span.first = std::min(span.first, nodes_[next].rank);
    if (!kPlain && is_task(next)) span.last = std::max(span.last, nodes_[next].rank);
  }

  /// Restores the topological order after a new edge, by moving `later` and all that waits for it
  /// behind `earlier` (Marchetti-Spaccamela et al. 1996). Returns false if there is a cycle.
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
    // With shifts or stops, the pauses of any task may have changed, so all tails are recomputed.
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
