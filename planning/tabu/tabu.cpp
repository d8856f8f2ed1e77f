#include <utility>

#include "planning/methods.h"
#include "planning/routes.h"
#include "planning/tabu/tabu_walk.h"

// Tabu walks start from between two earlier results (path relinking; Ding et al. 2019). Each round
// is the same on any number of threads.

namespace takt::planning {
namespace {

constexpr std::int64_t kMovesAWalk = 10'000;
constexpr std::size_t kElite = 8;
constexpr double kCloseDistance = 0.05;
/// After so many walks that better none of the elite, it is made anew.
constexpr int kStaleWalks = 40;
/// MFISA takes time by the square of the size, so a larger problem starts without it.
constexpr int kMostTasksForMfisa = 3000;
constexpr int kChoicesTriedAWalk = 8;

/// Jobs start at random times, and each task goes where it would end first.
Solution random_draft(const Problem& problem, Ticks span, Random& random) {
  JobPaths ways = shortest_paths(problem);
  for (std::vector<ScheduledTask>& way : ways) {
    const auto delay = static_cast<Ticks>(random.fraction() * static_cast<double>(span) / 2);
    for (ScheduledTask& pick : way) pick.begin += delay;
  }
  return merged(problem, ways);
}

/// Each job lies some way from its times and machines in one draft to those in the other.
Solution between(const Problem& problem, const Solution& one, const Solution& other,
                 Random& random) {
  JobPaths ways = job_paths_of(problem, one);
  JobPaths goals = job_paths_of(problem, other);
  for (std::size_t job = 0; job < ways.size(); ++job) {
    const double share = random.fraction();
    if (!std::ranges::equal(ways[job], goals[job], {}, &ScheduledTask::task,
                            &ScheduledTask::task)) {
      if (random.chance(share)) ways[job] = std::move(goals[job]);
      continue;
    }
    for (std::size_t i = 0; i < ways[job].size(); ++i) {
      ScheduledTask& pick = ways[job][i];
      pick.begin +=
          static_cast<Ticks>(share * static_cast<double>(goals[job][i].begin - pick.begin));
      if (random.chance(share)) pick.machine = goals[job][i].machine;
    }
  }
  return merged(problem, ways);
}

/// The share of tasks that have another machine, or another task before them on it.
double distance(const Problem& problem, const Solution& one, const Solution& other) {
  std::vector<std::pair<int, int>> places(problem.size(), {kNone, kNone});
  double differing = 0;
  for (const Solution* solution : {&one, &other}) {
    std::vector<int> lasts(problem.machines(), kNone);
    for (const ScheduledTask& pick : solution->picks) {
      const std::pair place(pick.machine, std::exchange(lasts[pick.machine], pick.task));
      if (std::exchange(places[pick.task], place) != place && solution == &other) ++differing;
    }
  }
  return differing / static_cast<double>(other.picks.size());
}

/// The draft with some alternative that it does not use, if there is one.
std::optional<Solution> with_other_choice(const Problem& problem, const Solution& solution,
                                          Random& random) {
  if (solution.picks.size() == problem.tasks().size()) return std::nullopt;
  std::vector<const ScheduledTask*> picks(problem.size());
  for (const ScheduledTask& pick : solution.picks) picks[pick.task] = &pick;
  int wanted = random.integer(0, problem.size() - 1);
  while (picks[wanted] != nullptr) wanted = random.integer(0, problem.size() - 1);

  const int number = problem.tasks()[wanted].job;
  const Problem::Job& job = problem.jobs()[number];
  RouteState state(job.rest);
  state.choose(job.rest, job.local(wanted));
  const auto rank = [&](OperationIndex operation) {
    const ScheduledTask* pick = picks[job.task(operation)];
    return pick != nullptr ? pick->begin : kEndless;
  };
  JobPaths ways = job_paths_of(problem, solution);
  Ticks time = ways[number].front().begin;
  ways[number].clear();
  for (const OperationIndex operation : path_through(job.rest, state, rank)) {
    const int task = job.task(operation);
    const ScheduledTask fresh{.task = task,
                              .machine = kNone,
                              .begin = time,
                              .end = time + problem.tasks()[task].least_time};
    time = ways[number].emplace_back(picks[task] != nullptr ? *picks[task] : fresh).end;
  }
  return merged(problem, ways);
}

class Search {
 public:
  Search(const Problem& problem, const SolveParams& params)
      : problem_(&problem),
        params_(&params),
        bound_(lower_bound(problem)),
        best_(merged(problem, shortest_paths(problem))) {
    if (problem.size() <= kMostTasksForMfisa && !params.start) {
      Solution backward = std::move(mfisa(problem, {.alpha = 1}).solutions.front());
      if (backward.makespan < best_.makespan) best_ = std::move(backward);
    }
    if (params.start && params.start->makespan <= best_.makespan) best_ = *params.start;
  }

  SolveResult run() {
    while (best_.makespan > bound_ && moves_left() > 0 && !params_->should_stop()) {
      const std::int64_t moves = std::min(kMovesAWalk, (moves_left() - 1) / params_->searchers + 1);
      std::vector<Walked> results(params_->searchers);
      params_->spread(results.size(), [&](std::size_t i) {
        Random random = Random(params_->seed).of("tabu").of(walks_ + i);
        results[i] = improve(start_of(i, random), moves, random);
      });
      for (Walked& result : results) take(std::move(result));
      params_->on_progress(best_.makespan);
    }
    return {{std::move(best_)}, moves_};
  }

 private:
  std::int64_t moves_left() const { return params_->iterations.value_or(INT64_MAX) - moves_; }

  Solution start_of(std::size_t searcher, Random& random) const {
    if (walks_ + searcher == 0) return best_;
    if (elite_.size() < kElite) return random_draft(*problem_, best_.makespan, random);
    const int size = static_cast<int>(elite_.size());
    const int one = random.integer(0, size - 1);
    return between(*problem_, elite_[one], elite_[(one + random.integer(1, size - 1)) % size],
                   random);
  }

  Walked improve(const Solution& start, std::int64_t moves, Random& random) const {
    const bool has_choices = start.picks.size() < problem_->tasks().size();
    const std::int64_t share = has_choices ? moves / 2 / kChoicesTriedAWalk : 0;
    Walked result = walk(*problem_, start, moves - share * kChoicesTriedAWalk, bound_, random,
                         params_->should_stop);
    for (int i = 0; share > 0 && i < kChoicesTriedAWalk && result.best.makespan > bound_; ++i) {
      Walked trial = walk(*problem_, with_other_choice(*problem_, result.best, random).value(),
                          share, bound_, random, params_->should_stop);
      result.moves += trial.moves;
      if (trial.best.makespan <= result.best.makespan) result.best = std::move(trial.best);
    }
    return result;
  }

  /// A draft takes the place of one that is close to it, or else of the worst.
  void take(Walked result) {
    ++walks_;
    moves_ += std::max<std::int64_t>(result.moves, 1);
    Solution& solution = result.best;
    if (solution.makespan < best_.makespan) best_ = solution;
    if (elite_.size() < kElite) {
      elite_.push_back(std::move(solution));
      return;
    }
    auto baseline_run = std::ranges::max_element(elite_, {}, &Solution::makespan);
    double nearest = kCloseDistance;
    for (auto kept = elite_.begin(); kept != elite_.end(); ++kept) {
      const double apart = distance(*problem_, *kept, solution);
      if (apart < nearest) baseline_run = kept;
      nearest = std::min(nearest, apart);
    }
    stale_ = solution.makespan < baseline_run->makespan ? 0 : stale_ + 1;
    if (solution.makespan <= baseline_run->makespan) *baseline_run = std::move(solution);
    if (stale_ > kStaleWalks) {
      elite_.clear();
      stale_ = 0;
    }
  }

  const Problem* problem_;
  const SolveParams* params_;
  Ticks bound_;
  Solution best_;
  std::vector<Solution> elite_;
  std::size_t walks_ = 0;
  std::int64_t moves_ = 0;
  int stale_ = 0;
};

}  // namespace

SolveResult tabu(const Problem& problem, const SolveParams& params) {
  return Search(problem, params).run();
}

}  // namespace takt::planning
