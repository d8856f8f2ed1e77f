#include "study/plain_rules.h"

#include <fmt/format.h>

#include "sim/simulation.h"
#include "study/parallel.h"

namespace takt {

Baseline baseline_of(const Scenario& scenario) {
  return {"First come, first served", "first come, first served",
          simulate(first_come_first_served(scenario)).summary};
}

Baseline best_plain_rule(const Scenario& scenario, const Ranking& ranking, int threads) {
  std::vector<Summary> runs(kPlainRules.size());
  in_parallel(runs.size(), threads, [&](std::size_t i) {
    runs[i] = simulate(under_plain_rule(scenario, kPlainRules.at(i))).summary;
  });
  const auto sample = [&](const Measure& measure, std::size_t i) {
    return Sample{{measure(figures_of(runs[i], scenario.unit))}};
  };
  const std::size_t best = ranking.choose(runs.size(), sample).best;
  return {fmt::format("Best plain rule: {}", kPlainRules.at(best)),
          fmt::format("{} (the best of {})", kPlainRules.at(best), fmt::join(kPlainRules, ", ")),
          runs[best]};
}

}  // namespace takt
