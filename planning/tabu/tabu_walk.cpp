#include "planning/tabu/tabu_walk.h"

#include <bit>

#include "planning/routes.h"
#include "planning/tabu/graph.h"

// Each step takes one critical path, and weighs three kinds of move from heads and tails: a task to
// another machine (Mastrolilli and Gambardella 2000), within its block on its own machine (Balas
// and Vazacopoulos 1998; Zhang et al. 2007), or past its neighbour in an `any_order`.

namespace takt::planning {
namespace {

// For how many steps a move may not be undone.
constexpr int kShortestBan = 2;
constexpr int kLongestBan = 8;
constexpr int kLongestMachineBan = 10;

/// Until when each pair of numbers is forbidden. In a large problem, pairs share entries.
class TabuList {
 public:
  TabuList(std::size_t rows, std::size_t columns)
      : columns_(columns | 1U),
        until_(std::bit_ceil(std::min(rows * columns_ + 1, kMostEntries))) {}

  std::int32_t& operator()(int row, int column) {
    return until_[(row * columns_ + column) & (until_.size() - 1)];
  }

 private:
  static constexpr std::size_t kMostEntries = 1U << 18U;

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
        orders_(problem.size(), problem.size()),
        machines_(problem.size(), problem.machines()),
        best_(graph_.makespan()) {
    graph_.copy_picks(best_picks_);
  }

  Ticks best() const { return best_; }
  Solution best_draft() const { return timed(*problem_, best_picks_); }

  /// False if there was no move to try.
  bool step() {
    ++step_;
    find_critical_path();
    chosen_ = fallback_ = {};
    ties_ = fallbacks_ = 0;
    for (std::size_t first = 0, i = 0; i < path_.size(); ++i) {
      weigh_other_machines(path_[i]);
      if (i + 1 < path_.size() && graph_[path_[i]].machine_next == path_[i + 1]) continue;
      weigh_block(path_[first], path_[i], first == 0, i + 1 == path_.size());
      first = i + 1;
      if (first < path_.size()) weigh_swap_in_job(path_[i], path_[first]);
    }
    if (ties_ + fallbacks_ == 0) return false;
    make(ties_ > 0 ? chosen_ : fallback_);
    if (graph_.makespan() < best_) {
      best_ = graph_.makespan();
      graph_.copy_picks(best_picks_);
    }
    return true;
  }

 private:
  using Node = typename Graph<kPlain>::Node;

  struct Move {
    int task = 0;
    int machine = kNone;  ///< none to swap it in its job
    int place = 0;
    Ticks estimate = kEndless * 2;
    Ticks added_work = 0;
  };

  bool wins_draw(int& entrants) { return ++entrants == 1 || random_->integer(1, entrants) == 1; }

  void find_critical_path() {
    path_.clear();
    int task = graph_.nothing();
    for (int machine = 0, entrants = 0; machine < problem_->machines(); ++machine) {
      const int last = graph_.line(machine).end()[-2];
      if (graph_.is_task(last) && graph_[last].end == graph_.makespan() && wins_draw(entrants))
        task = last;
    }
    for (; graph_.is_task(task); task = holding_up(graph_[task])) path_.push_back(task);
    std::ranges::reverse(path_);
  }

  /// The node that this one waits for.
  int holding_up(const Node& node) {
    const Ticks free =
        graph_[node.machine_last].end + (problem_->shop().setup_ahead ? node.setup : 0);
    int entrants = free >= node.ready ? 1 : 0;
    int cause = entrants > 0 ? node.machine_last : graph_.nothing();
    for (int last = node.job_last; graph_.is_task(last); last = graph_[last].fellow) {
      const Ticks brought = graph_[last].end + graph_[last].travel;
      if (brought == node.ready && brought >= free && wins_draw(entrants)) cause = last;
    }
    return cause;
  }

  void offer(Move move, bool is_tabu) {
    if (is_tabu && move.estimate >= best_) {
      if (ties_ == 0 && wins_draw(fallbacks_)) fallback_ = move;
      return;
    }
    move.estimate += move.added_work / 2;  // work that is added will be in some other path's way
    const auto rank = std::pair(move.estimate, move.added_work) <=>
                      std::pair(chosen_.estimate, chosen_.added_work);
    if (rank < 0) ties_ = 0;
    if (rank <= 0 && wins_draw(ties_)) chosen_ = move;
  }

  /// Only places after all that the task might wait for, and before all that might wait for it.
  void weigh_other_machines(int task) {
    const Node& node = graph_[task];
    for (const auto [machine, time] : problem_->tasks()[task].able) {
      if (machine == node.machine) continue;
      if (node.ready + time + node.job_tail + (time - node.time) / 2 > chosen_.estimate) continue;
      const std::vector<int>& line = graph_.line(machine);
      const auto place_of = [&](const auto& comes_before) {
        return static_cast<int>(
            std::partition_point(line.begin() + 1, line.end() - 1, comes_before) - line.begin());
      };
      const int early = place_of([&](int other) { return graph_[other].end <= node.ready; });
      const int late = place_of([&](int other) { return graph_[other].tail > node.job_tail; });
      Move best{task, machine, 0, kEndless * 2, time - node.time};
      for (int place = std::min(early, late), entrants = 0; place <= std::max(early, late);
           ++place) {
        const int last = line[place - 1];
        const int next = line[place];
        const Ticks estimate =
            graph_.end_after(machine, last, graph_[last].end, task, node.ready, time) +
            std::max(node.job_tail, graph_.setup(machine, task, next) + graph_[next].tail);
        if (estimate < best.estimate) entrants = 0;
        if (estimate > best.estimate || !wins_draw(entrants)) continue;
        best.estimate = estimate;
        best.place = place;
      }
      offer(best, machines_(task, machine) > step_);
    }
  }

  /// Without setups, only a new first or last task can shorten a block; and not a new first where
  /// the path starts at once, nor a new last where it ends.
  void weigh_block(int first_task, int last_task, bool starts_path, bool ends_path) {
    const int machine = graph_[first_task].machine;
    const int first = graph_[first_task].place;
    const int last = graph_[last_task].place;
    const bool fronts =
        !kPlain || !starts_path || graph_[first_task].ready > problem_->free(machine);
    const bool backs = !kPlain || !ends_path;
    const auto weigh_pair = [&](int low, int high) {
      weigh_shift(machine, low, high);
      if (high > low + 1) weigh_shift(machine, high, low);
    };
    for (int place = first + 1; fronts && place <= last; ++place) weigh_pair(first, place);
    for (int place = first + (fronts ? 1 : 0); backs && place < last; ++place)
      weigh_pair(place, last);
    for (int low = first + 1; !kPlain && low < last; ++low) {
      for (int high = low + 1; high < std::min(last, low + kFarthestInnerShift); ++high)
        weigh_pair(low, high);
    }
  }

  bool might_make_cycle(const Node& node, const Node& passed, bool forwards) const {
    if (forwards)
      return graph_.is_task(node.job_next) &&
             graph_[node.job_next].tail >=
                 passed.tail + (graph_[node.job_next].machine == node.machine ? 0 : 1);
    return graph_.is_task(node.job_last) &&
           node.ready >= passed.end + (graph_[node.job_last].machine == node.machine ? 0 : 1);
  }

  void weigh_shift(int machine, int from, int to) {
    const std::vector<int>& line = graph_.line(machine);
    const int task = line[from];
    const bool forwards = from < to;
    const auto [low, high] = std::minmax(from, to);
    if (high - low > kFarthestShift) return;
    if (high - low == 1 ? graph_[line[low]].job_next == line[high]
                        : might_make_cycle(graph_[task], graph_[line[to]], forwards))
      return;
    int last = line[low - 1];
    Ticks end = graph_[last].end;
    Ticks estimate = 0;
    const auto append = [&](int next) {
      const Node& node = graph_[next];
      end = graph_.end_after(machine, std::exchange(last, next), end, next, node.ready, node.time);
      estimate = std::max(estimate, end + node.job_tail);
    };
    bool is_tabu = false;
    if (!forwards) append(task);
    for (int place = forwards ? low + 1 : low; place < (forwards ? high + 1 : high); ++place) {
      append(line[place]);
      if (estimate > chosen_.estimate) return;
      is_tabu =
          is_tabu || (forwards ? orders_(line[place], task) : orders_(task, line[place])) > step_;
    }
    if (forwards) append(task);
    const int next = line[high + 1];
    estimate = std::max(estimate, end + graph_.setup(machine, last, next) + graph_[next].tail);
    offer({task, machine, to, estimate}, is_tabu);
  }

  void weigh_swap_in_job(int task, int next) {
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
      end = graph_.end_after(node.machine, node.machine_last, graph_[node.machine_last].end, each,
                             end, node.time);
      estimate = std::max(estimate,
                          end + graph_[node.machine_next].setup + graph_[node.machine_next].tail);
    }
    offer({task, kNone, 0, std::max(estimate, end + graph_[next].job_tail)},
          orders_(next, task) > step_);
  }

  /// Forbids undoing the move for a while; or, if it cannot be made, trying it again.
  void make(const Move& move) {
    const int task = move.task;
    const int machine = graph_[task].machine;
    const int from = graph_[task].place;
    const bool stays = move.machine == kNone || move.machine == machine;
    const int until =
        step_ + random_->integer(kShortestBan, stays ? kLongestBan : kLongestMachineBan);
    if (move.machine == kNone) {
      const int next = graph_[task].job_next;
      (graph_.swap_in_job(task) ? orders_(task, next) : orders_(next, task)) = until;
    } else if (move.machine != machine) {
      machines_(task, graph_.move(task, move.machine, move.place) ? machine : move.machine) = until;
    } else {
      const bool made = graph_.move(task, machine, move.place);
      const std::vector<int>& line = graph_.line(machine);
      for (int place = std::min(from, move.place); place <= std::max(from, move.place); ++place) {
        const int other = line[place];
        ((from < move.place) == made ? orders_(task, other) : orders_(other, task)) = until;
      }
    }
  }

  static constexpr int kFarthestShift = 64;
  static constexpr int kFarthestInnerShift = 6;

  const Problem* problem_;
  Graph<kPlain> graph_;
  Random* random_;
  TabuList orders_;    ///< one task before another
  TabuList machines_;  ///< a task on a machine
  std::int32_t step_ = 0;
  std::vector<int> path_;
  Move chosen_;
  Move fallback_;  ///< a forbidden one, in case all are
  int ties_ = 0;
  int fallbacks_ = 0;
  Ticks best_;
  std::vector<ScheduledTask> best_picks_;
};

template <bool kPlain>
Walked walk_as(const Problem& problem, const Solution& start, std::int64_t moves, Ticks enough,
               Random& random, const std::function<bool()>& should_stop) {
  constexpr int kMovesBetweenLooks = 32;
  Walker<kPlain> walker(problem, start, random);
  std::int64_t made = 0;
  while (made < moves && walker.best() > enough) {
    if ((made++ % kMovesBetweenLooks == 0 && should_stop()) || !walker.step()) break;
  }
  return {walker.best_draft(), made};
}

}  // namespace

Walked walk(const Problem& problem, const Solution& start, std::int64_t moves, Ticks enough,
            Random& random, const std::function<bool()>& should_stop) {
  return (problem.is_plain() ? walk_as<true> : walk_as<false>)(problem, start, moves, enough,
                                                               random, should_stop);
}

}  // namespace takt::planning
