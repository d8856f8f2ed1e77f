#pragma once

#include "shop/scenario.h"

// The events that a seed draws and no real shop could know in advance: the machines' `failures`,
// and the cancellations of `arrivals`. Scripted events and maintenance are not among them.
namespace takt {

bool has_random_events(const Scenario& scenario);

/// Returns the same shop without them. Its orders keep their ids, arrivals, due dates and times,
/// because each purpose draws from its own random stream.
Scenario without_random_events(Scenario scenario);

}  // namespace takt
