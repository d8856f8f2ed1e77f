#include <tuple>

#include "planning/methods.h"
#include "planning/mfisa/backward_shop.h"

// The dispatch rules that Yang, Xie and Zhang set MFISA against. No machine stays idle beside a
// task that it can do.

namespace takt::planning {
namespace {

/// Starts the task and machine of least `rank(floor, task, machine, end)`, again and again.
template <typename Rank>
SolveResult dispatch_backwards(const Problem& problem, const Rank& rank) {
  BackwardShop floor(problem);
  while (!floor.candidates().empty()) {
    std::optional<std::tuple<Ticks, Ticks>> least;
    std::pair<BackwardShop::Candidate, Problem::EligibleMachine> best;
    for (const BackwardShop::Candidate& candidate : floor.candidates()) {
      for (const Problem::EligibleMachine& able : problem.tasks()[candidate.task].able) {
        if (candidate.ready > floor.now() || !floor.is_idle(able.machine)) continue;
        const Ticks end = floor.end(floor.machines()[able.machine], candidate, able);
        const std::tuple<Ticks, Ticks> own = rank(floor, candidate.task, able.machine, end);
        if (least && own >= *least) continue;
        least = own;
        best = {candidate, able};
      }
    }
    if (least) {
      floor.start(best.first, best.second);
    } else {
      floor.advance();
    }
  }
  return {{floor.mirrored()}};
}

}  // namespace

SolveResult jmrw(const Problem& problem, const SolveParams& /*params*/) {
  return dispatch_backwards(problem, [](const BackwardShop& floor, int task, int, Ticks end) {
    return std::tuple(-floor.path_after(task), end);
  });
}

SolveResult mlw(const Problem& problem, const SolveParams& /*params*/) {
  return dispatch_backwards(problem, [](const BackwardShop& floor, int, int machine, Ticks) {
    return std::tuple(floor.machines()[machine].work, Ticks());
  });
}

SolveResult ect(const Problem& problem, const SolveParams& /*params*/) {
  return dispatch_backwards(
      problem, [](const BackwardShop&, int, int, Ticks end) { return std::tuple(end, Ticks()); });
}

}  // namespace takt::planning
