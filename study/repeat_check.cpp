#include "study/repeat_check.h"

#include <algorithm>
#include <cmath>

namespace takt {

bool repeats_stored_runs(const Study& study, const std::vector<Figures>& stored) {
  const auto is_repeated = [](double then, double now) {
    return std::isnan(then) || std::isnan(now) || then == now;
  };
  std::vector<bool> is_checked(study.cells());
  for (std::size_t run = 0; run < stored.size(); ++run) {
    const std::size_t cell = run % is_checked.size();
    if (stored[run].empty() || is_checked[cell]) continue;
    is_checked[cell] = true;
    const Figures again = study.measure(study.scenario_of(run)).figures;
    if (!std::ranges::equal(stored[run], again, is_repeated)) return false;
  }
  return true;
}

}  // namespace takt
