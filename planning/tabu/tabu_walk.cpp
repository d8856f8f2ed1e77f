#include "planning/tabu/tabu_walk.h"

#include <bit>

#include "planning/routes.h"
#include "planning/tabu/graph.h"

// Each step takes one critical path, and estimates three kinds of move from heads and tails. A task
// may move to another machine (Mastrolilli and Gambardella 2000), within its block on its own
// machine (Balas and Vazacopoulos 1998; Zhang et al. 2007), or past its neighbour in an
// `any_order`.

namespace takt::planning {
namespace {

// The tenure is the number of steps for which a move may not be undone.
constexpr int kMinTenure = 2;
constexpr int kMaxTenure = 8;
constexpr int kMaxMachineTenure = 10;

/// For each pair of indices, the step until which it is tabu. In a large problem, pairs share
/// entries.
class TabuList {
 public:
  TabuList(std::size_t rows, std::size_t columns)
      : columns_(columns | 1U), until_(std::bit_ceil(std::min(rows * columns_ + 1, kMaxEntries))) {}

  std::int32_t& operator()(int row, int column) {
    return until_[(row * columns_ + column) & (until_.size() - 1)];
  }

 private:
  static constexpr std::size_t kMaxEntries = 1U << 18U;

  std::size_t columns_;
  std::vector<std::int32_t> until_;
};

template <bool kPlain>
class Walker {
 public:
  Walker(const Problem& problem, const Solution& start, Random& random)
      : problem_(&problem),
        graph_(problem, start),
        random_(&random),
        precedence_tabu_(problem.size(), problem.size()),
        machine_tabu_(problem.size(), problem.machines()),
        best_(graph_.makespan()) {
    graph_.copy_tasks(best_tasks_);
  }

  Ticks best() const { return best_; }
  Solution best_solution() const { return build_schedule(*problem_, best_tasks_); }

  /// Makes one move. Returns false if there was no move to try.
  bool step() {
    ++step_;
    find_critical_path();
    chosen_ = fallback_ = {};
    ties_ = fallbacks_ = 0;
    for (std::size_t first = 0, i = 0; i < path_.size(); ++i) {
      evaluate_other_machines(path_[i]);
      if (i + 1 < path_.size() && graph_[path_[i]].machine_next == path_[i + 1]) continue;
      evaluate_block(path_[first], path_[i], first == 0, i + 1 == path_.size());
      first = i + 1;
      if (first < path_.size()) evaluate_swap_in_job(path_[i], path_[first]);
    }
    if (ties_ + fallbacks_ == 0) return false;
    apply_move(ties_ > 0 ? chosen_ : fallback_);
    if (graph_.makespan() < best_) {
      best_ = graph_.makespan();
      graph_.copy_tasks(best_tasks_);
    }
    return true;
  }

 private:
  using Node = typename Graph<kPlain>::Node;

  struct Move {
    int task = 0;
    /// `kNone` means that the task is swapped with the next task of its job.
    int machine = kNone;
    int position = 0;
    Ticks estimate = kEndless * 2;
    Ticks added_work = 0;
  };

  /// Call this once for each of several tied options. The last to win is a uniform random choice.
  bool wins_tie_break(int& tied) { return ++tied == 1 || random_->integer(1, tied) == 1; }

  void find_critical_path() {
    path_.clear();
    int task = graph_.sentinel();
    for (int machine = 0, tied = 0; machine < problem_->machines(); ++machine) {
      const int last = graph_.sequence(machine).end()[-2];
      if (graph_.is_task(last) && graph_[last].end == graph_.makespan() && wins_tie_break(tied))
        task = last;
    }
    for (; graph_.is_task(task); task = critical_predecessor(graph_[task])) path_.push_back(task);
    std::ranges::reverse(path_);
  }

  /// Returns the predecessor that determines when `node` starts.
  int critical_predecessor(const Node& node) {
    const Ticks free =
        graph_[node.machine_previous].end + (problem_->shop().setup_ahead ? node.setup : 0);
    int tied = free >= node.ready ? 1 : 0;
    int cause = tied > 0 ? node.machine_previous : graph_.sentinel();
    for (int last = node.job_previous; graph_.is_task(last); last = graph_[last].sibling) {
      const Ticks arrival = graph_[last].end + graph_[last].transport_time;
      if (arrival == node.ready && arrival >= free && wins_tie_break(tied)) cause = last;
    }
    return cause;
  }

  void consider(Move move, bool is_tabu) {
    if (is_tabu && move.estimate >= best_) {
      if (ties_ == 0 && wins_tie_break(fallbacks_)) fallback_ = move;
      return;
    }
    // Added work is penalized, because it is likely to delay another path.
    move.estimate += move.added_work / 2;
    const auto rank = std::pair(move.estimate, move.added_work) <=>
                      std::pair(chosen_.estimate, chosen_.added_work);
    if (rank < 0) ties_ = 0;
    if (rank <= 0 && wins_tie_break(ties_)) chosen_ = move;
  }

  /// It only tries positions after every task that `task` might wait for, and before every task
  /// that might wait for it.
  void evaluate_other_machines(int task) {
    const Node& node = graph_[task];
    for (const auto [machine, time] : problem_->tasks()[task].eligible) {
      if (machine == node.machine) continue;
      if (node.ready + time + node.job_tail + (time - node.time) / 2 > chosen_.estimate) continue;
      const std::vector<int>& sequence = graph_.sequence(machine);
      const auto position_of = [&](const auto& comes_before) {
        return static_cast<int>(
            std::partition_point(sequence.begin() + 1, sequence.end() - 1, comes_before) -
            sequence.begin());
      };
      const int early = position_of([&](int other) { return graph_[other].end <= node.ready; });
      const int late = position_of([&](int other) { return graph_[other].tail > node.job_tail; });
      Move best{task, machine, 0, kEndless * 2, time - node.time};
      for (int position = std::min(early, late), tied = 0; position <= std::max(early, late);
           ++position) {
        const int last = sequence[position - 1];
        const int next = sequence[position];
        const Ticks estimate =
            graph_.end_after(machine, last, graph_[last].end, task, node.ready, time) +
            std::max(node.job_tail, graph_.setup(machine, task, next) + graph_[next].tail);
        if (estimate < best.estimate) tied = 0;
        if (estimate > best.estimate || !wins_tie_break(tied)) continue;
        best.estimate = estimate;
        best.position = position;
      }
      consider(best, machine_tabu_(task, machine) > step_);
    }
  }

  /// In a plain problem, only a new first or last task can shorten a block. A new first task does
  /// not help if the block starts the path without delay, nor a new last task if it ends the path.
  void evaluate_block(int first_task, int last_task, bool starts_path, bool ends_path) {
    const int machine = graph_[first_task].machine;
    const int first = graph_[first_task].position;
    const int last = graph_[last_task].position;
    const bool tries_front =
        !kPlain || !starts_path || graph_[first_task].ready > problem_->free(machine);
    const bool tries_back = !kPlain || !ends_path;
    const auto evaluate_pair = [&](int low, int high) {
      evaluate_shift(machine, low, high);
      if (high > low + 1) evaluate_shift(machine, high, low);
    };
    for (int position = first + 1; tries_front && position <= last; ++position)
      evaluate_pair(first, position);
    for (int position = first + (tries_front ? 1 : 0); tries_back && position < last; ++position)
      evaluate_pair(position, last);
    for (int low = first + 1; !kPlain && low < last; ++low) {
      for (int high = low + 1; high < std::min(last, low + kMaxInnerShift); ++high)
        evaluate_pair(low, high);
    }
  }

  bool might_make_cycle(const Node& node, const Node& passed, bool forwards) const {
    if (forwards)
      return graph_.is_task(node.job_next) &&
             graph_[node.job_next].tail >=
                 passed.tail + (graph_[node.job_next].machine == node.machine ? 0 : 1);
    return graph_.is_task(node.job_previous) &&
           node.ready >= passed.end + (graph_[node.job_previous].machine == node.machine ? 0 : 1);
  }

  void evaluate_shift(int machine, int from, int to) {
    const std::vector<int>& sequence = graph_.sequence(machine);
    const int task = sequence[from];
    const bool forwards = from < to;
    const auto [low, high] = std::minmax(from, to);
    if (high - low > kMaxShift) return;
    if (high - low == 1 ? graph_[sequence[low]].job_next == sequence[high]
                        : might_make_cycle(graph_[task], graph_[sequence[to]], forwards))
      return;
    int last = sequence[low - 1];
    Ticks end = graph_[last].end;
    Ticks estimate = 0;
    const auto append = [&](int next) {
      const Node& node = graph_[next];
      end = graph_.end_after(machine, std::exchange(last, next), end, next, node.ready, node.time);
      estimate = std::max(estimate, end + node.job_tail);
    };
    bool is_tabu = false;
    if (!forwards) append(task);
    for (int position = forwards ? low + 1 : low; position < (forwards ? high + 1 : high);
         ++position) {
      append(sequence[position]);
      if (estimate > chosen_.estimate) return;
      is_tabu = is_tabu || (forwards ? precedence_tabu_(sequence[position], task)
                                     : precedence_tabu_(task, sequence[position])) > step_;
    }
    if (forwards) append(task);
    const int next = sequence[high + 1];
    estimate = std::max(estimate, end + graph_.setup(machine, last, next) + graph_[next].tail);
    consider({task, machine, to, estimate}, is_tabu);
  }

  void evaluate_swap_in_job(int task, int next) {
    const int number = problem_->tasks()[task].job;
    const Problem::Job& job = problem_->jobs()[number];
    if (job.rest.is_plain() || problem_->tasks()[next].job != number ||
        fork_between(job.rest.route, job.local(task), job.local(next)) == nullptr) {
      return;
    }
    Ticks end = graph_[task].ready;
    Ticks estimate = 0;
    for (const int each : {next, task}) {
      const Node& node = graph_[each];
      end = graph_.end_after(node.machine, node.machine_previous, graph_[node.machine_previous].end,
                             each, end, node.time);
      estimate = std::max(estimate,
                          end + graph_[node.machine_next].setup + graph_[node.machine_next].tail);
    }
    consider({task, kNone, 0, std::max(estimate, end + graph_[next].job_tail)},
             precedence_tabu_(next, task) > step_);
  }

  /// Makes the move, and makes undoing it tabu. If the move would make a cycle, the move itself
  /// becomes tabu.
  void apply_move(const Move& move) {
    const int task = move.task;
    const int machine = graph_[task].machine;
    const int from = graph_[task].position;
    const bool stays = move.machine == kNone || move.machine == machine;
    const int until = step_ + random_->integer(kMinTenure, stays ? kMaxTenure : kMaxMachineTenure);
    if (move.machine == kNone) {
      const int next = graph_[task].job_next;
      (graph_.swap_in_job(task) ? precedence_tabu_(task, next) : precedence_tabu_(next, task)) =
          until;
    } else if (move.machine != machine) {
      machine_tabu_(task, graph_.move(task, move.machine, move.position) ? machine : move.machine) =
          until;
    } else {
      const bool made = graph_.move(task, machine, move.position);
      const std::vector<int>& sequence = graph_.sequence(machine);
      for (int position = std::min(from, move.position); position <= std::max(from, move.position);
           ++position) {
        const int other = sequence[position];
        ((from < move.position) == made ? precedence_tabu_(task, other)
                                        : precedence_tabu_(other, task)) = until;
      }
    }
  }

  static constexpr int kMaxShift = 64;
  static constexpr int kMaxInnerShift = 6;

  const Problem* problem_;
  Graph<kPlain> graph_;
  Random* random_;
  /// Indexed by two tasks: the first may not be put before the second.
  TabuList precedence_tabu_;
  /// Indexed by a task and a machine: the task may not be moved there.
  TabuList machine_tabu_;
  std::int32_t step_ = 0;
  std::vector<int> path_;
  Move chosen_;
  /// A random tabu move, which is made if all moves are tabu.
  Move fallback_;
  int ties_ = 0;
  int fallbacks_ = 0;
  Ticks best_;
  std::vector<ScheduledTask> best_tasks_;
};

template <bool kPlain>
WalkResult walk_as(const Problem& problem, const Solution& start, std::int64_t moves,
                   Ticks target_makespan, Random& random,
                   const std::function<bool()>& should_stop) {
  constexpr int kMovesPerStopCheck = 32;
  Walker<kPlain> walker(problem, start, random);
  std::int64_t made = 0;
  while (made < moves && walker.best() > target_makespan) {
    if ((made++ % kMovesPerStopCheck == 0 && should_stop()) || !walker.step()) break;
  }
  return {walker.best_solution(), made};
}

}  // namespace

WalkResult walk(const Problem& problem, const Solution& start, std::int64_t moves,
                Ticks target_makespan, Random& random, const std::function<bool()>& should_stop) {
  return (problem.is_plain() ? walk_as<true> : walk_as<false>)(problem, start, moves,
                                                               target_makespan, random,
                                                               should_stop);
}

}  // namespace takt::planning
