#include "planning/anneal/chain.h"

#include "planning/anneal/moves.h"

namespace takt::planning {

ChainResult run_chain(const CostModel& model, TaskList& list, const Cooling& cooling, Random random,
                      const std::function<bool()>& should_stop) {
  constexpr int kMovesPerCheck = 64;
  Moves moves(model, list, random);
  ChainResult result;
  Cost cost;
  Cost best;
  double temperature = 0;
  for (; result.moves < cooling.moves; ++result.moves) {
    if (result.moves % kMovesPerCheck == 0) {
      if (result.moves > 0 && should_stop()) break;
      list.sort();
      temperature =
          cooling.first_temperature *
          std::pow(cooling.last_temperature / cooling.first_temperature,
                   static_cast<double>(result.moves) / static_cast<double>(cooling.moves));
    }
    if (!moves.make()) continue;
    // The limit is drawn first, so that the evaluation can give up early.
    const double limit = -temperature * std::log(1 - random.fraction());
    const std::optional<Cost> change = list.evaluate(limit);
    if (!change || change->sum() > limit) {
      list.undo();
      continue;
    }
    list.commit();
    cost = cost + *change;
    if (!cost.is_better_than(best)) continue;
    best = cost;
    list.copy_tasks(result.best);
  }
  list.sort();
  list.copy_tasks(result.last);
  return result;
}

}  // namespace takt::planning
