#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "planning/solution.h"
#include "shop/rule_spec.h"

namespace takt::planning {

/// How hard to search, and the host's means. With the defaults for those, planning is pure.
struct SolveParams {
  std::uint64_t seed = 1;
  /// Moves of `tabu`, or generations of `nsga2`. With none, it goes on until `should_stop`.
  std::optional<std::int64_t> iterations;
  int searchers = 2;  ///< that `tabu` sets off in each round
  /// Asked often, from any thread.
  std::function<bool()> should_stop = [] { return false; };
  /// Calls the function for each index below the count, perhaps on several threads.
  std::function<void(std::size_t, const std::function<void(std::size_t)>&)> spread =
      [](std::size_t count, const auto& work) {
        for (std::size_t i = 0; i < count; ++i) work(i);
      };
  /// Told the least makespan so far, now and then.
  std::function<void(Ticks)> on_progress = [](Ticks) {};

  std::optional<Solution> start;  ///< for a search to begin from

  // Of `mfisa`.
  std::optional<double> alpha;  ///< with none, the best of 0.90 to 1.00
  bool pos = true;
  bool pops = true;
};

struct SolveResult {
  /// One; or a Pareto front, from the least makespan to the least cost.
  std::vector<Solution> solutions;
  std::int64_t iterations = 0;
  std::optional<double> alpha;
};

struct Method {
  std::string_view name;
  std::string_view summary;
  SolveResult (*plan)(const Problem&, const SolveParams&);
};

inline constexpr std::string_view kDefaultMethod = "tabu";

/// It throws `InputError`.
const Method& method_named(const RuleSpec& spec);
std::vector<Listing> list_methods();

SolveResult tabu(const Problem& problem, const SolveParams& params);
SolveResult nsga2(const Problem& problem, const SolveParams& params);
SolveResult mfisa(const Problem& problem, const SolveParams& params);
SolveResult jmrw(const Problem& problem, const SolveParams& params);
SolveResult mlw(const Problem& problem, const SolveParams& params);
SolveResult ect(const Problem& problem, const SolveParams& params);

}  // namespace takt::planning
