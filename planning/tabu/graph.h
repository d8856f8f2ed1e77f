#pragma once

#include <utility>
#include <vector>

#include "planning/solution.h"

namespace takt::planning {

/// A draft as a graph, in which each task waits for the one before it in its job, or for its job's
/// parts, and for the one before it on its machine. It keeps the tasks in an order that respects
/// all of that, so a move retimes only what follows it. `kPlain` is `Problem::is_plain`.
///
/// Past the tasks come a node that is `nothing`, and one that starts each machine's line.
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
    Ticks stay = 0;    ///< its time, and any pause
    Ticks travel = 0;  ///< to `job_next`
    int job_last = 0;
    int fellow = 0;  ///< another part's last task with the same `job_next`
    int job_next = 0;
    int machine_last = 0;
    int machine_next = 0;
    int machine = 0;
    int place = 0;  ///< in its machine's line
    int rank = 0;   ///< in the order of all tasks
  };

  Graph(const Problem& problem, const Solution& solution)
      : problem_(&problem),
        nothing_(problem.size()),
        nodes_(nothing_ + 1 + problem.machines(), blank()),
        lines_(problem.machines()),
        marked_(nodes_.size()) {
    for (int machine = 0; machine < problem.machines(); ++machine) {
      lines_[machine] = {nothing_ + 1 + machine};
      nodes_[nothing_ + 1 + machine].end = problem.free(machine);
    }
    std::vector<int> lasts(problem.jobs().size(), nothing_);
    for (const ScheduledTask& pick : solution.picks) add(pick, lasts);
    for (int machine = 0; machine < problem.machines(); ++machine) {
      lines_[machine].push_back(nothing_);
      relink(machine, 1);
    }
    retime(0, static_cast<int>(order_.size()) - 1);
  }

  const Node& operator[](int task) const { return nodes_[task]; }
  int nothing() const { return nothing_; }
  bool is_task(int node) const { return node < nothing_; }
  /// The machine's start, its tasks, and `nothing`.
  const std::vector<int>& line(int machine) const { return lines_[machine]; }
  Ticks makespan() const { return makespan_; }

  void copy_picks(std::vector<ScheduledTask>& picks) const {
    picks.resize(order_.size());
    for (std::size_t i = 0; i < picks.size(); ++i)
      picks[i] = {order_[i], nodes_[order_[i]].machine};
  }

  Ticks setup(int machine, int last, int next) const {
    return kPlain || !is_task(next) ? 0 : problem_->setup(machine, last, next);
  }
  /// When `task` would end after `last`, were that to end at `free`.
  Ticks end_after(int machine, int last, Ticks free, int task, Ticks ready, Ticks time) const {
    if (kPlain) return std::max(free, ready) + time;
    return problem_->end(machine, free, ready, setup(machine, last, task), time);
  }

  /// Puts `task` at `place` in the machine's line, as that is without it. It returns false, and
  /// changes nothing, if tasks would wait for one another.
  bool move(int task, int machine, int place) {
    Node& node = nodes_[task];
    const int old_machine = node.machine;
    const int old_place = node.place;
    Span changed{node.rank, node.rank};
    widen(changed, node.machine_last, node.machine_next);
    shift(task, machine, place);
    if (!put_in_order(node.machine_last, task, changed) ||
        !put_in_order(task, node.machine_next, changed)) {
      shift(task, old_machine, old_place);
      return false;
    }
    widen(changed, node.machine_last, node.machine_next);
    node.time = problem_->time(task, machine);
    retime(changed.first, changed.last);
    return true;
  }

  /// Exchanges `task` with the next of its job. It returns false as `move` does.
  bool swap_in_job(int task) {
    const int next = nodes_[task].job_next;
    Span changed{0, 0};
    exchange(task, next);
    if (!put_in_order(next, task, changed)) {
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

  Node blank() const {
    return {
        .job_last = nothing_, .fellow = nothing_, .job_next = nothing_, .machine_next = nothing_};
  }

  void add(const ScheduledTask& pick, std::vector<int>& lasts) {
    const Problem::Task& task = problem_->tasks()[pick.task];
    Node& node = nodes_[pick.task];
    node.machine = pick.machine;
    node.time = problem_->time(pick.task, pick.machine);
    node.release = task.release;
    node.rank = static_cast<int>(order_.size());
    order_.push_back(pick.task);
    lines_[pick.machine].push_back(pick.task);
    if (is_task(lasts[task.job])) {
      join(lasts[task.job], pick.task);
    } else {
      for (const int part : problem_->jobs()[task.job].parts) join(lasts[part], pick.task);
    }
    lasts[task.job] = pick.task;
  }

  void join(int earlier, int later) {
    nodes_[earlier].job_next = later;
    nodes_[earlier].travel = problem_->transport(earlier, later);
    nodes_[earlier].fellow = std::exchange(nodes_[later].job_last, earlier);
  }

  void exchange(int first, int second) {
    const int after = nodes_[second].job_next;
    nodes_[second].job_last = nodes_[second].job_next = nothing_;
    nodes_[second].travel = 0;
    for (int last = std::exchange(nodes_[first].job_last, nothing_); is_task(last);)
      join(std::exchange(last, nodes_[last].fellow), second);
    nodes_[first].job_next = nodes_[first].fellow = nothing_;
    nodes_[first].travel = 0;
    if (is_task(after)) {
      int* link = &nodes_[after].job_last;
      while (*link != second) link = &nodes_[*link].fellow;
      *link = nodes_[second].fellow;
      join(first, after);
    }
    join(second, first);
  }

  void shift(int task, int machine, int place) {
    Node& node = nodes_[task];
    lines_[node.machine].erase(lines_[node.machine].begin() + node.place);
    lines_[machine].insert(lines_[machine].begin() + place, task);
    const int old_place = node.place;
    if (node.machine != machine) relink(node.machine, old_place);
    relink(machine, node.machine == machine ? std::min(place, old_place) : place);
    node.machine = machine;
  }

  void relink(int machine, int from) {
    const std::vector<int>& line = lines_[machine];
    for (int place = from; std::cmp_less(place, line.size()); ++place) {
      nodes_[line[place - 1]].machine_next = line[place];
      nodes_[line[place]].machine_last = line[place - 1];
      nodes_[line[place]].place = place;
    }
  }

  /// A task's tail changes with the task after it, and its end with the one before.
  void widen(Span& span, int last, int next) const {
    if (is_task(last)) span.last = std::max(span.last, nodes_[last].rank);
    if (is_task(next)) span.first = std::min(span.first, nodes_[next].rank);
    if (!kPlain && is_task(next)) span.last = std::max(span.last, nodes_[next].rank);
  }

  /// Moves `later`, and what waits for it, behind `earlier` (Marchetti-Spaccamela et al. 1996).
  bool put_in_order(int earlier, int later, Span& changed) {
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
    behind_.clear();
    int next = span.first;
    const auto settle = [&](int task) {
      nodes_[task].rank = next;
      order_[next++] = task;
    };
    for (int rank = span.first; rank <= span.last; ++rank) {
      if (marked_[order_[rank]] == mark_) {
        behind_.push_back(order_[rank]);
      } else {
        settle(order_[rank]);
      }
    }
    std::ranges::for_each(behind_, settle);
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
    for (const std::vector<int>& line : lines_) {
      if (line.size() > 2) makespan_ = std::max(makespan_, nodes_[line.end()[-2]].end);
    }
  }

  void time_forwards(int task) {
    Node& node = nodes_[task];
    Ticks ready = node.release;
    int last = node.job_last;
    do {
      ready = std::max(ready, nodes_[last].end + (kPlain ? 0 : nodes_[last].travel));
      last = nodes_[last].fellow;
    } while (last != nothing_);
    node.ready = ready;
    const Ticks free = nodes_[node.machine_last].end;
    if constexpr (kPlain) {
      node.end = std::max(ready, free) + node.time;
    } else {
      node.setup = setup(node.machine, node.machine_last, task);
      node.end = problem_->end(node.machine, free, ready, node.setup, node.time);
      node.stay = node.end - problem_->unbroken_start(free, ready, node.setup);
    }
  }

  void time_backwards(Node& node) {
    const Node& of_job = nodes_[node.job_next];
    const Node& of_machine = nodes_[node.machine_next];
    if constexpr (kPlain) {
      node.job_tail = of_job.tail;
      node.tail = node.time + std::max(of_job.tail, of_machine.tail);
    } else {
      node.job_tail = node.travel + (problem_->shop().setup_ahead ? 0 : of_job.setup) + of_job.tail;
      node.tail = node.stay + std::max(node.job_tail, of_machine.setup + of_machine.tail);
    }
  }

  const Problem* problem_;
  int nothing_;
  std::vector<Node> nodes_;
  std::vector<std::vector<int>> lines_;
  std::vector<int> order_;
  Ticks makespan_ = 0;
  std::vector<std::uint64_t> marked_;
  std::uint64_t mark_ = 0;
  std::vector<int> behind_;
};

}  // namespace takt::planning
