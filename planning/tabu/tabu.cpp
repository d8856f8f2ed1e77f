#include <utility>

#include "planning/bounds/bounds.h"
#include "planning/methods.h"
#include "planning/routes.h"
#include "planning/tabu/tabu_walk.h"

// Tabu search with path relinking (Ding et al. 2019): each walk starts from a solution between two
// earlier results. A round gives the same result on any number of threads.

namespace takt::planning {
namespace {

constexpr std::int64_t kMovesPerWalk = 10'000;
constexpr std::size_t kEliteSize = 8;
constexpr double kCloseDistance = 0.05;
/// The elite set is discarded after this many walks in a row that do not improve it.
constexpr int kMaxStaleWalks = 40;
constexpr int kBranchesTriedPerWalk = 8;

/// Returns a solution in which jobs start at random times, and each task is on the machine where it
/// ends first.
Solution random_solution(const Problem& problem, Ticks span, Random& random) {
  JobPaths paths = shortest_paths(problem);
  for (std::vector<ScheduledTask>& path : paths) {
    const auto delay = static_cast<Ticks>(random.fraction() * static_cast<double>(span) / 2);
    for (ScheduledTask& scheduled : path) scheduled.begin += delay;
  }
  return merge_paths(problem, paths);
}

/// Returns a solution between two others. Each job is moved by a random share from its times and
/// machines in `one` towards those in `other`.
Solution relink_paths(const Problem& problem, const Solution& one, const Solution& other,
                      Random& random) {
  JobPaths paths = job_paths_of(problem, one);
  JobPaths target_paths = job_paths_of(problem, other);
  for (std::size_t job = 0; job < paths.size(); ++job) {
    const double share = random.fraction();
    if (!std::ranges::equal(paths[job], target_paths[job], {}, &ScheduledTask::task,
                            &ScheduledTask::task)) {
      if (random.chance(share)) paths[job] = std::move(target_paths[job]);
      continue;
    }
    for (std::size_t i = 0; i < paths[job].size(); ++i) {
      ScheduledTask& scheduled = paths[job][i];
      scheduled.begin += static_cast<Ticks>(
          share * static_cast<double>(target_paths[job][i].begin - scheduled.begin));
      if (random.chance(share)) scheduled.machine = target_paths[job][i].machine;
    }
  }
  return merge_paths(problem, paths);
}

/// The share of tasks that have a different machine, or a different predecessor on their machine.
double distance(const Problem& problem, const Solution& one, const Solution& other) {
  std::vector<std::pair<int, int>> predecessors(problem.size(), {kNone, kNone});
  double differing = 0;
  for (const Solution* solution : {&one, &other}) {
    std::vector<int> last_tasks(problem.machines(), kNone);
    for (const ScheduledTask& scheduled : solution->tasks) {
      const std::pair predecessor(scheduled.machine,
                                  std::exchange(last_tasks[scheduled.machine], scheduled.task));
      if (std::exchange(predecessors[scheduled.task], predecessor) != predecessor &&
          solution == &other)
        ++differing;
    }
  }
  return differing / static_cast<double>(other.tasks.size());
}

/// Returns the solution with one job moved to a random `one_of` branch that it does not use, or
/// nothing if there is no such branch.
std::optional<Solution> with_other_branch(const Problem& problem, const Solution& solution,
                                          Random& random) {
  if (solution.tasks.size() == problem.tasks().size()) return std::nullopt;
  std::vector<const ScheduledTask*> by_task(problem.size());
  for (const ScheduledTask& scheduled : solution.tasks) by_task[scheduled.task] = &scheduled;
  int wanted = random.integer(0, problem.size() - 1);
  while (by_task[wanted] != nullptr) wanted = random.integer(0, problem.size() - 1);

  const int number = problem.tasks()[wanted].job;
  const Problem::Job& job = problem.jobs()[number];
  RouteState state(job.rest);
  state.choose(job.rest, job.local(wanted));
  const auto rank = [&](OperationIndex operation) {
    const ScheduledTask* scheduled = by_task[job.task(operation)];
    return scheduled != nullptr ? scheduled->begin : kEndless;
  };
  JobPaths paths = job_paths_of(problem, solution);
  Ticks time = paths[number].front().begin;
  paths[number].clear();
  for (const OperationIndex operation : path_through(job.rest, state, rank)) {
    const int task = job.task(operation);
    const ScheduledTask fresh{.task = task,
                              .machine = kNone,
                              .begin = time,
                              .end = time + problem.tasks()[task].least_time};
    time = paths[number].emplace_back(by_task[task] != nullptr ? *by_task[task] : fresh).end;
  }
  return merge_paths(problem, paths);
}

class Search {
 public:
  Search(const Problem& problem, const SolveParams& params)
      : problem_(&problem),
        params_(&params),
        bound_(params.bound ? static_cast<Ticks>(params.bound->value) : makespan_bound(problem)),
        best_(params.start ? merge_paths(problem, shortest_paths(problem))
                           : first_solution(problem)) {
    if (params.start && params.start->makespan <= best_.makespan) best_ = *params.start;
  }

  SolveResult run() {
    while (best_.makespan > bound_ && moves_left() > 0 && !params_->should_stop()) {
      const std::int64_t moves =
          std::min(kMovesPerWalk, (moves_left() - 1) / params_->searchers + 1);
      std::vector<WalkResult> results(params_->searchers);
      params_->parallel_for(results.size(), [&](std::size_t i) {
        Random random = Random(params_->seed).of("tabu").of(walks_ + i);
        results[i] = improve(start_of(i, random), moves, random);
      });
      for (WalkResult& result : results) record_walk(std::move(result));
      params_->on_progress(static_cast<double>(best_.makespan));
    }
    return {{std::move(best_)}, moves_};
  }

 private:
  std::int64_t moves_left() const { return params_->iterations.value_or(INT64_MAX) - moves_; }

  Solution start_of(std::size_t searcher, Random& random) const {
    if (walks_ + searcher == 0) return best_;
    if (elite_.size() < kEliteSize) return random_solution(*problem_, best_.makespan, random);
    const int size = static_cast<int>(elite_.size());
    const int one = random.integer(0, size - 1);
    return relink_paths(*problem_, elite_[one], elite_[(one + random.integer(1, size - 1)) % size],
                        random);
  }

  WalkResult improve(const Solution& start, std::int64_t moves, Random& random) const {
    const bool has_branches = start.tasks.size() < problem_->tasks().size();
    const std::int64_t share = has_branches ? moves / 2 / kBranchesTriedPerWalk : 0;
    WalkResult result = walk(*problem_, start, moves - share * kBranchesTriedPerWalk, bound_,
                             random, params_->should_stop);
    for (int i = 0; share > 0 && i < kBranchesTriedPerWalk && result.best.makespan > bound_; ++i) {
      WalkResult trial = walk(*problem_, with_other_branch(*problem_, result.best, random).value(),
                              share, bound_, random, params_->should_stop);
      result.moves += trial.moves;
      if (trial.best.makespan <= result.best.makespan) result.best = std::move(trial.best);
    }
    return result;
  }

  /// The walk's result replaces the nearest elite solution if one is close, and otherwise the
  /// worst. It never replaces a better solution.
  void record_walk(WalkResult result) {
    ++walks_;
    moves_ += std::max<std::int64_t>(result.moves, 1);
    Solution& solution = result.best;
    if (solution.makespan < best_.makespan) best_ = solution;
    if (elite_.size() < kEliteSize) {
      elite_.push_back(std::move(solution));
      return;
    }
    auto replaced = std::ranges::max_element(elite_, {}, &Solution::makespan);
    double nearest = kCloseDistance;
    for (auto member = elite_.begin(); member != elite_.end(); ++member) {
      const double apart = distance(*problem_, *member, solution);
      if (apart < nearest) replaced = member;
      nearest = std::min(nearest, apart);
    }
    stale_walks_ = solution.makespan < replaced->makespan ? 0 : stale_walks_ + 1;
    if (solution.makespan <= replaced->makespan) *replaced = std::move(solution);
    if (stale_walks_ > kMaxStaleWalks) {
      elite_.clear();
      stale_walks_ = 0;
    }
  }

  const Problem* problem_;
  const SolveParams* params_;
  Ticks bound_;
  Solution best_;
  std::vector<Solution> elite_;
  std::size_t walks_ = 0;
  std::int64_t moves_ = 0;
  int stale_walks_ = 0;
};

}  // namespace

Solution first_solution(const Problem& problem) {
  // The time of MFISA grows with the square of the size.
  constexpr int kMaxTasksForMfisa = 3000;
  Solution forward = merge_paths(problem, shortest_paths(problem));
  if (problem.size() > kMaxTasksForMfisa) return forward;
  Solution backward = std::move(mfisa(problem, {.alpha = 1}).solutions.front());
  return backward.makespan < forward.makespan ? backward : forward;
}

SolveResult tabu(const Problem& problem, const SolveParams& params) {
  return Search(problem, params).run();
}

}  // namespace takt::planning
