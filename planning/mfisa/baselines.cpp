#include <tuple>

#include "planning/methods.h"
#include "planning/mfisa/backward_shop.h"

// The dispatch rules with which Yang, Xie and Zhang compare MFISA. They never leave a machine idle
// while a task that it can do is ready.

namespace takt::planning {
namespace {

/// Repeatedly starts the pair of a task and a machine with the lowest `rank(shop, task, machine,
/// end)`.
template <typename Rank>
SolveResult dispatch_backwards(const Problem& problem, const Rank& rank) {
  BackwardShop shop(problem);
  while (!shop.candidates().empty()) {
    std::optional<std::tuple<Ticks, Ticks>> least;
    std::pair<BackwardShop::Candidate, Problem::EligibleMachine> best;
    for (const BackwardShop::Candidate& candidate : shop.candidates()) {
      for (const Problem::EligibleMachine& option : problem.tasks()[candidate.task].eligible) {
        if (candidate.ready > shop.now() || !shop.is_idle(option.machine)) continue;
        const Ticks end = shop.end(shop.machines()[option.machine], candidate, option);
        const std::tuple<Ticks, Ticks> current_rank =
            rank(shop, candidate.task, option.machine, end);
        if (least && current_rank >= *least) continue;
        least = current_rank;
        best = {candidate, option};
      }
    }
    if (least) {
      shop.start(best.first, best.second);
    } else {
      shop.advance();
    }
  }
  return {{shop.to_solution()}};
}

}  // namespace

SolveResult jmrw(const Problem& problem, const SolveParams& /*params*/) {
  return dispatch_backwards(problem, [](const BackwardShop& shop, int task, int, Ticks end) {
    return std::tuple(-shop.path_after(task), end);
  });
}

SolveResult mlw(const Problem& problem, const SolveParams& /*params*/) {
  return dispatch_backwards(problem, [](const BackwardShop& shop, int, int machine, Ticks) {
    return std::tuple(shop.machines()[machine].work, Ticks());
  });
}

SolveResult ect(const Problem& problem, const SolveParams& /*params*/) {
  return dispatch_backwards(
      problem, [](const BackwardShop&, int, int, Ticks end) { return std::tuple(end, Ticks()); });
}

}  // namespace takt::planning
