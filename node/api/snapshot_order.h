#pragma once

#include <optional>
#include <span>

#include "coordinator/remaining_routes.h"
#include "shop/scenario.h"

// Describes one open order of a running shop as an order of a scenario.
namespace takt {

/// Returns an order of `scenario` that has the work that is left of `accepted`, whose jobs are
/// `jobs`. It names its product if the catalogue gives the same work. Otherwise the product is a
/// one-off. The caller sets the arrival and the release. It returns nothing if no work is left.
///
/// The ids in `accepted` and `jobs` belong to `names`. New families are added to `scenario`. It
/// throws `InputError` if the scenario no longer has a machine for some operation.
std::optional<Order> remaining_order(const Order& accepted,
                                     std::span<const ShopState::JobState> jobs,
                                     const RemainingRoutes& routes, const Names& names,
                                     Scenario& scenario);

}  // namespace takt
