#pragma once

#include "report/comparison.h"
#include "study/ranking.h"

namespace takt {

/// The scenario's run under first come, first served.
Baseline baseline_of(const Scenario& scenario);

/// The best of its runs under each of `kPlainRules`. They use up to `threads`; 0 is one a core.
Baseline best_plain_rule(const Scenario& scenario, const Ranking& ranking, int threads);

}  // namespace takt
