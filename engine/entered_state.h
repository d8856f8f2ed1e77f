#pragma once

#include <span>

#include "engine/projection.h"

// A scenario says what is left of an order, but not how it got there. These functions take the same
// knowledge out of a shop's state, so that a projection and a simulation of its snapshot agree.
namespace takt {

/// When the first of one order's jobs will be at its next stage. It is not before `now`.
Time end_of_transport(std::span<const ShopState::JobState> jobs, const Transport& transport,
                      Time now);

/// Returns the state as if each order had been entered at `state.now`, with its finished operations
/// as `Order::done`. The orders have no age, their totals of work count only what is left, and
/// their jobs are released at `end_of_transport`. A running operation becomes
/// `Operation::is_underway`. The indices of operations do not change.
ShopState as_entered(ShopState state, const Transport& transport);

/// Like `project`, but from `as_entered(state)`, and with the jobs coming to the floor in the same
/// steps as in a simulation. It is defined in projection.cpp.
Projected project_as_entered(const FloorSettings& floor, const ShopState& state);

}  // namespace takt
