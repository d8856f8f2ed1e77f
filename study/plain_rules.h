#pragma once

#include "report/comparison.h"
#include "study/ranking.h"

// Simulates a scenario under plain rules, to give baselines for a comparison.

namespace takt {

/// Returns the scenario's run under first come, first served.
Baseline baseline_of(const Scenario& scenario);

/// Runs the scenario under each of `kPlainRules`, and returns the best run by `ranking`. It uses up
/// to `threads` threads, where 0 means one per core.
Baseline best_plain_rule(const Scenario& scenario, const Ranking& ranking, int threads);

}  // namespace takt
