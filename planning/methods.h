#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "planning/cost_model.h"
#include "shop/rule_spec.h"

// The solvers, and the table in which they are found by name.

namespace takt::planning {

/// A solver's limits and options, and its callbacks to the caller. With the default callbacks, the
/// result depends only on the problem and the other fields.
struct SolveParams {
  std::uint64_t seed = 1;
  /// The limit on the moves of `tabu` and `anneal`, or on the generations of `nsga2`. Without a
  /// limit, the search continues until `should_stop` returns true, or until it reaches `bound`.
  std::optional<std::int64_t> iterations;
  /// The number of walks that `tabu` and `anneal` run in each round. It must be at least 1.
  int searchers = 2;
  /// Returning true ends the search with the best result so far. It is called often, from any
  /// thread that `parallel_for` uses.
  std::function<bool()> should_stop = [] { return false; };
  /// The share of a time limit that has passed, by which `anneal` cools. It stays 0 without one.
  std::function<double()> time_used = [] { return 0.0; };
  /// Calls the function for each index below the count, possibly on several threads, and returns
  /// when all calls have finished.
  std::function<void(std::size_t, const std::function<void(std::size_t)>&)> parallel_for =
      [](std::size_t count, const auto& work) {
        for (std::size_t i = 0; i < count; ++i) work(i);
      };
  /// Receives the best `Score::value` so far, after each round or generation.
  std::function<void(double)> on_progress = [](double) {};

  /// An initial solution for `tabu`, `anneal` and `nsga2`.
  std::optional<Solution> start;
  /// What `anneal` minimizes.
  Criteria criteria;
  /// A score that no solution can beat. Without one, `tabu` computes its own.
  std::optional<Score> bound;

  // The remaining fields are options of `mfisa`.

  /// The threshold of the step POPS. Without one, it tries 0.90 to 1.00 and keeps the best result.
  std::optional<double> alpha;
  /// Enables the step POS, in which an idle machine takes over a task to free another machine.
  bool pos = true;
  /// Enables the step POPS, which keeps a machine free for a more urgent task that is nearly ready.
  bool pops = true;
};

struct SolveResult {
  /// One solution. For `nsga2`, the Pareto front, sorted from the least makespan to the least cost.
  std::vector<Solution> solutions;
  /// The number of moves or generations that were run.
  std::int64_t iterations = 0;
  /// For `mfisa`, the threshold that gave the solution.
  std::optional<double> alpha;
};

/// A row of the table of solvers. `plan` runs the solver.
struct Method {
  std::string_view name;
  std::string_view summary;
  SolveResult (*solve)(const Problem&, const SolveParams&);
};

/// Returns a row of the static table. It throws `InputError` if there is no such method.
const Method& method_named(const RuleSpec& spec);
std::vector<Listing> list_methods();

/// A short solution that takes little time to make. `tabu` starts from it unless it is given one.
Solution first_solution(const Problem& problem);

// The solvers, which docs/planning.md describes. They share no state, so several may run at once.
SolveResult tabu(const Problem& problem, const SolveParams& params);
SolveResult anneal(const Problem& problem, const SolveParams& params);
SolveResult nsga2(const Problem& problem, const SolveParams& params);
SolveResult mfisa(const Problem& problem, const SolveParams& params);
SolveResult jmrw(const Problem& problem, const SolveParams& params);
SolveResult mlw(const Problem& problem, const SolveParams& params);
SolveResult ect(const Problem& problem, const SolveParams& params);

}  // namespace takt::planning
