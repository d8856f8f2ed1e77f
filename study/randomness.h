#pragma once

#include "shop/scenario.h"

namespace takt {

/// Whether a run of the scenario draws anything that can change its result. If not, every seed
/// gives the same run. It cannot see whether a generator drew the scenario itself.
///
/// Whatever draws from the scenario's seed must be listed here. It throws `InputError` for a bad
/// policy.
bool draws_at_random(const Scenario& scenario);

}  // namespace takt
