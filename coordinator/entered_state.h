#pragma once

#include <memory>
#include <span>

#include "engine/projection.h"

// A scenario says what is left of an order, but not how it got there. A running shop's projection
// leaves out the same knowledge, so that it agrees with a simulation of the shop's snapshot.
namespace takt {

/// When the first of one order's jobs will be at its next stage. It is not before `now`.
Time end_of_transport(std::span<const ShopState::JobState> jobs, const Transport& transport,
                      Time now);

/// Like `project`, but as if each order had been entered at `state.now` with only the work that it
/// has left. Its jobs are released at `end_of_transport`, and get their routes at release if the
/// routing rule fixes them. The result names operations by their indices in `state`.
Projected project_as_entered(const std::shared_ptr<const FloorSettings>& floor,
                             const ShopState& state);

}  // namespace takt
