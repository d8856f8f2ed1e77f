#include "study/plan/search_plan.h"

namespace takt {
namespace {

using planning::Solution;
using planning::SolveParams;
using planning::SolveResult;

/// Returns `params` for a search that ends when this share of the time has passed.
SolveParams until_share(double share, SolveParams params) {
  params.should_stop = [share, stop = params.should_stop, used = params.time_used] {
    return stop() || used() >= share;
  };
  return params;
}

/// The share of the time that `tabu` gets before `anneal` goes on from its plan. Tabu search knows
/// no due dates, estimates its moves without pauses, and takes longer for each in a larger problem.
double tabu_share_of(const planning::Problem& problem) {
  constexpr int kMaxTasksForTabuAlone = 3000;
  if (problem.size() > kMaxTasksForTabuAlone || !problem.is_plain()) return 0.5;
  return problem.has_due_dates() ? 0.8 : 1;
}

SolveResult search_for_makespan(const planning::Problem& problem, std::vector<Solution> starts,
                                SolveParams params) {
  // Once the makespan is at its bound, this ends the search for less tardiness.
  constexpr std::int64_t kMaxMovesPerTask = 20'000;
  constexpr std::int64_t kMovesPerTabuMove = 10;
  const double share = tabu_share_of(problem);
  params.start = std::ranges::min(starts, {}, &Solution::makespan);
  SolveResult result = planning::tabu(problem, until_share(share, params));
  if (share == 1) return result;

  const std::int64_t most = kMaxMovesPerTask * problem.size();
  if (params.iterations) {
    params.iterations = std::min(*params.iterations, most / kMovesPerTabuMove) * kMovesPerTabuMove;
  } else if (static_cast<double>(result.solutions.front().makespan) <= params.bound.value().value) {
    params.iterations = most;
  }
  starts.insert(starts.begin(), std::move(result.solutions.front()));
  params.start = planning::cheapest_of(problem, params.criteria, std::move(starts));
  result.solutions = planning::anneal(problem, until_share(1, params)).solutions;
  return result;
}

}  // namespace

SolveResult search_plan(const planning::Method& method, const planning::Problem& problem,
                        std::vector<Solution> starts, SolveParams params) {
  if (method.solve == planning::tabu) {
    starts.insert(starts.begin(), planning::first_solution(problem));
    return search_for_makespan(problem, std::move(starts), std::move(params));
  }
  if (method.solve == planning::anneal) {
    starts.push_back(planning::merge_paths(problem, planning::shortest_paths(problem)));
    params.start = planning::cheapest_of(problem, params.criteria, std::move(starts));
  }
  return method.solve(problem, until_share(1, std::move(params)));
}

}  // namespace takt
