#include "coordinator/release/replan.h"

#include "planning/itineraries.h"
#include "planning/methods.h"

namespace takt {
namespace {

using planning::Problem;
using planning::ScheduledTask;
using planning::Solution;

constexpr std::int64_t kTabuMoves = 5000;
constexpr std::int64_t kGenerations = 100;
constexpr std::int64_t kAnnealingMovesPerTask = 150;
constexpr std::int64_t kMaxAnnealingMoves = 200'000;

/// The near future is the next operations of each machine, up to this many.
constexpr int kNearOperations = 2;
// The costs of moving an operation, in mean operation times of tardiness.
constexpr double kCostOfNearMove = 0.005;
constexpr double kCostOfFrozenMove = 1e6;

/// The old plan from now on, in which only the release of a job may wait on purpose.
Solution going_on(const Problem& problem, std::span<const Itinerary> old, Goal goal,
                  Time new_from) {
  Solution solution = planning::solution_of(problem, old, goal == Goal::just_in_time, new_from);
  std::vector<bool> is_seen(problem.jobs().size());
  for (ScheduledTask& scheduled : solution.tasks) {
    const int job = problem.tasks()[scheduled.task].job;
    if (is_seen[job] || !problem.jobs()[job].source->is_in_pool()) scheduled.not_before = 0;
    is_seen[job] = true;
  }
  return planning::build_schedule(problem, solution.tasks);
}

std::vector<planning::KeptTask> near_future_of(const Problem& problem, const Solution& solution,
                                               std::span<const Itinerary> old, Duration freeze) {
  std::vector<planning::KeptTask> kept(problem.size());
  std::vector<int> positions(problem.machines());
  for (const ScheduledTask& scheduled : solution.tasks) {
    const JobId job = problem.jobs()[problem.tasks()[scheduled.task].job].source->id;
    if (std::ranges::lower_bound(old, job, {}, &Itinerary::job)->visits.empty()) continue;
    const bool is_near = positions[scheduled.machine]++ < kNearOperations;
    const bool is_frozen = scheduled.begin < (problem.shop().now + freeze).micros();
    if (!is_near && !is_frozen) continue;
    kept[scheduled.task] = {scheduled.machine, scheduled.not_before, scheduled.end,
                            (is_frozen ? kCostOfFrozenMove : kCostOfNearMove) *
                                static_cast<double>(problem.mean_time())};
  }
  return kept;
}

void prepare_annealing(const Problem& problem, std::span<const Itinerary> old,
                       const ReplanSettings& settings, planning::SolveParams& params) {
  const Solution new_jobs_last = going_on(problem, old, settings.goal, Time(kLongestTime));
  params.criteria = {.objective = planning::Objective::tardiness,
                     .goal = settings.goal,
                     .kept = near_future_of(problem, new_jobs_last, old, settings.freeze)};
  params.start = planning::cheapest_of(problem, params.criteria,
                                       {new_jobs_last, going_on(problem, old, settings.goal, {})});
  params.searchers = 1;
}

std::int64_t usual_iterations(const planning::Method& method, const Problem& problem) {
  if (method.solve == planning::anneal)
    return std::min(kAnnealingMovesPerTask * problem.size(), kMaxAnnealingMoves);
  return method.solve == planning::tabu ? kTabuMoves : kGenerations;
}

}  // namespace

std::vector<Itinerary> replan(const Snapshot& shop, std::span<const Itinerary> old,
                              const ReplanSettings& settings) {
  const Problem problem(shop);
  const planning::Method& method = planning::method_named({settings.method});
  planning::SolveParams params{
      .seed = settings.seed,
      .iterations = settings.iterations.value_or(usual_iterations(method, problem))};
  if (method.solve == planning::anneal) {
    prepare_annealing(problem, old, settings, params);
  } else {
    params.start = planning::solution_of(problem, old, false);
  }
  return planning::itineraries_of(problem, method.solve(problem, params).solutions.back(), old);
}

}  // namespace takt
