#include "shop/plant.h"

#include <algorithm>
#include <utility>

namespace takt {

Duration Transport::between(StageId from, StageId to) const {
  constexpr int kBoth = 3;
  Duration time;
  int best = -1;
  for (const Rule& rule : rules) {
    if ((rule.from && rule.from != from) || (rule.to && rule.to != to)) continue;
    const int specificity = (rule.to ? 2 : 0) + (rule.from ? 1 : 0);
    if (specificity > best && (from != to || specificity == kBoth)) {
      best = specificity;
      time = rule.time;
    }
  }
  return time;
}

void Plant::apply_closures() {
  for (Machine& machine : machines) {
    std::vector<Interval> closures = holidays;
    closures.insert(closures.end(), machine.maintenance.begin(), machine.maintenance.end());
    machine.shifts =
        Calendar(machine.shifts.week(), machine.shifts.clock_changes(), std::move(closures));
  }
}

std::vector<StageId> Plant::stages_of(MachineId machine) const {
  std::vector<StageId> served;
  for (std::size_t i = 0; i < stages.size(); ++i) {
    if (std::ranges::count(stages[i].machines, machine) > 0) served.emplace_back(i);
  }
  return served;
}

}  // namespace takt
