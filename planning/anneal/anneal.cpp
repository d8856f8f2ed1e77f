#include <ranges>

#include "planning/anneal/chain.h"
#include "planning/anneal/latest_times.h"
#include "planning/methods.h"

// Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983), in rounds. In a round, each searcher
// makes a chain of moves. In a small problem they all work on the whole solution, and the best
// result goes on. In a large one each takes its own window, and all their results go on. A round
// gives the same result on any number of threads.

namespace takt::planning {
namespace {

// docs/planning.md explains how these constants were chosen.

constexpr int kMaxTasksWithoutWindows = 1200;
constexpr int kMinWindowSize = 300;
constexpr double kMovesPerTaskOfWindow = 40;
constexpr double kMovesPerWholeChain = 50'000;
/// Under a time limit, the first round only measures the speed.
constexpr double kMovesOfFirstChain = 3000;

/// A cycle's first and last temperatures, in units of `CostModel::scale`.
struct Temperatures {
  double first = 0;
  double last = 0;
};
constexpr Temperatures kForObjective{0.4, 0.02};
/// A goal has large and small terms, and a short search must reach both.
constexpr Temperatures kForGoal{1, 0.005};
/// A cycle of fewer moves per task than this is colder.
constexpr double kMovesPerTaskWhenHottest = 4000;

// The lengths of cycles, in moves per task.
constexpr double kFirstCycle = 200;
constexpr double kCycleGrowth = 8;
constexpr double kLongestCycle = 1e6;
/// A cycle takes all the moves that are left, unless they are this many times its own.
constexpr double kCyclesLeftToRestart = 30;

class Annealing {
 public:
  Annealing(const Problem& problem, const SolveParams& params, Solution start)
      : problem_(&problem),
        params_(&params),
        model_(problem, params.criteria, start),
        best_(rate(std::move(start))),
        time_used_at_start_(params.time_used()) {}

  SolveResult run() {
    current_ = best_;
    finish_round();
    while (size() > 0 && moves_left() >= 1 && !is_at_bound() && !params_->should_stop()) {
      run_round();
      params_->on_progress(best_score_.value);
    }
    return {{std::move(best_.solution)}, moves_};
  }

 private:
  /// Its tasks are sorted by their ends, so that a window is a period of time.
  struct Rated {
    Solution solution;
    Cost cost;
  };

  Rated rate(Solution solution) const {
    std::ranges::stable_sort(solution.tasks, {}, &ScheduledTask::end);
    const Cost cost = model_.of(solution);
    return {std::move(solution), cost};
  }
  int size() const { return static_cast<int>(current_.solution.tasks.size()); }

  bool is_at_bound() const {
    return params_->bound && params_->criteria.kept.empty() && best_score_.reaches(*params_->bound);
  }

  /// Under a time limit, this is an estimate from the speed so far.
  double moves_left() const {
    const auto left = static_cast<double>(params_->iterations.value_or(INT64_MAX) - moves_);
    const double used = params_->time_used();
    if (moves_ == 0 || used <= time_used_at_start_) return left;
    return std::min(left, static_cast<double>(moves_) * (1 - used) / (used - time_used_at_start_));
  }

  // Short cycles of cooling come first, so that an interrupted search has a good plan.

  double cycle_length() const {
    const double planned = cycle_moves_per_task_ * size();
    const double all = static_cast<double>(moves_ - cycle_start_) + moves_left();
    return all < kCyclesLeftToRestart * planned ? all : planned;
  }

  /// The temperature once `more` further moves are made.
  double temperature_after(double more) const {
    const double length = std::max(cycle_length(), 1.0);
    const double effort = std::min(length / size() / kMovesPerTaskWhenHottest, 1.0);
    const double done = std::min((static_cast<double>(moves_ - cycle_start_) + more) / length, 1.0);
    const auto [first, last] = model_.criteria().goal ? kForGoal : kForObjective;
    return model_.scale() * std::sqrt(effort) * first * std::pow(last / first, done);
  }

  void start_cycle_if_due() {
    if (static_cast<double>(moves_ - cycle_start_) < cycle_length()) return;
    cycle_start_ = moves_;
    cycle_moves_per_task_ = std::min(cycle_moves_per_task_ * kCycleGrowth, kLongestCycle);
    current_ = best_;
  }

  /// Each searcher sweeps its own segment of the solution, so that their windows are far apart.
  std::vector<Window> next_windows() {
    // A round also takes time for the tasks outside its windows, so windows grow with the problem.
    const int length = std::max(kMinWindowSize, static_cast<int>(4 * std::sqrt(size())));
    const int count = std::clamp(size() / length / 2, 1, params_->searchers);
    const int segment = size() / count;
    if (next_position_ >= segment)
      next_position_ = -Random(params_->seed).of("sweep").of(moves_).integer(0, length * 3 / 4);
    std::vector<Window> windows;
    for (int first = next_position_; std::ssize(windows) < count; first += segment)
      windows.push_back({std::max(first, 0), std::min(first + length, size())});
    next_position_ += length;
    return windows;
  }

  void run_round() {
    start_cycle_if_due();
    const bool is_whole = size() <= kMaxTasksWithoutWindows;
    const std::vector<Window> windows =
        is_whole ? std::vector<Window>(params_->searchers, {0, size()}) : next_windows();
    const std::vector<Ticks> latest_ends =
        is_whole ? std::vector<Ticks>() : latest_ends_of(model_, current_.solution, windows);
    const bool measures_speed = moves_ == 0 && !params_->iterations;
    const auto count = static_cast<double>(windows.size());
    const double share = std::ceil(std::max(moves_left(), 1.0) / count);
    std::vector<ChainResult> results(windows.size());
    const double most = measures_speed ? kMovesOfFirstChain
                        : is_whole     ? kMovesPerWholeChain
                                       : kMovesPerTaskOfWindow * windows[windows.size() / 2].size();
    const double moves = std::min(most, share);
    const double first_temperature = measures_speed ? 1 : temperature_after(0);
    const double last_temperature = measures_speed ? 1 : temperature_after(moves * count);
    params_->parallel_for(windows.size(), [&](std::size_t i) {
      TaskList list(model_, current_.solution, windows[i], latest_ends);
      results[i] = run_chain(
          model_, list, {static_cast<std::int64_t>(moves), first_temperature, last_temperature},
          Random(params_->seed).of("anneal").of(moves_).of(i), params_->should_stop);
    });
    for (const ChainResult& result : results) moves_ += result.moves;
    if (is_whole) {
      take_best_chain(results);
    } else {
      take_all_chains(windows, results);
    }
    finish_round();
  }

  void take_best_chain(const std::vector<ChainResult>& results) {
    for (const ChainResult& result : results) {
      if (!result.best.empty()) offer(rate(build_schedule(*problem_, result.best)));
      Rated last = rate(build_schedule(*problem_, result.last));
      if (&result == results.data() || last.cost.sum() < current_.cost.sum())
        current_ = std::move(last);
    }
  }

  void take_all_chains(const std::vector<Window>& windows,
                       const std::vector<ChainResult>& results) {
    std::vector<ScheduledTask>& tasks = current_.solution.tasks;
    for (std::size_t i = windows.size(); i-- > 0;) {
      const auto place =
          tasks.erase(tasks.begin() + windows[i].first, tasks.begin() + windows[i].end);
      tasks.insert(place, results[i].last.begin(), results[i].last.end());
    }
    current_ = rate(build_schedule(*problem_, tasks));
  }

  void finish_round() {
    if (model_.criteria().objective == Objective::cost) {
      Rated delayed = rate(delay_early_orders(model_, current_.solution));
      if (delayed.cost.sum() < current_.cost.sum()) current_ = std::move(delayed);
    }
    offer(current_);
    best_score_ = score_of(*problem_, best_.solution, params_->criteria.objective);
  }

  void offer(const Rated& rated) {
    if (rated.cost.is_better_than(best_.cost)) best_ = rated;
  }

  const Problem* problem_;
  const SolveParams* params_;
  CostModel model_;
  Rated best_;
  Score best_score_;
  Rated current_;
  double time_used_at_start_;
  std::int64_t moves_ = 0;
  std::int64_t cycle_start_ = 0;
  double cycle_moves_per_task_ = kFirstCycle;
  /// Where the next window starts in its segment.
  int next_position_ = 0;
};

}  // namespace

SolveResult anneal(const Problem& problem, const SolveParams& params) {
  Solution start = params.start ? *params.start : merge_paths(problem, shortest_paths(problem));
  // Such a plan has an operation that can never run, and its times could overflow.
  if (start.makespan > kLongestTime.micros()) return {{std::move(start)}};
  return Annealing(problem, params, std::move(start)).run();
}

}  // namespace takt::planning
