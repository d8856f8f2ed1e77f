#pragma once

#include "planning/snapshot.h"
#include "shop/scenario.h"

namespace takt {

inline constexpr std::size_t kMaxPlannedOperations = 1'000'000;

/// The shop at time 0, as one who knew the whole scenario would see it: every order but those that
/// are cancelled, every breakdown, and times at the mean of their variation. Orders are numbered by
/// arrival. It throws `InputError` if they have no end, or are too many.
Snapshot make_snapshot(const Scenario& scenario);

/// Gives a shop with no due dates and no workers those of Aribi et al., section 6, so that there is
/// a cost to set against the makespan. Otherwise it returns false.
bool add_costs_if_none(Scenario& scenario);

}  // namespace takt
