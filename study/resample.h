#pragma once

#include "shop/scenario.h"

// The bootstrap of an order list, which gives a study many lists like the one that it was given.

namespace takt {

/// Replaces the listed orders by as many that are drawn from them with replacement. The draws
/// depend only on the list and the scenario's seed, so every policy gets the same sample.
///
/// - Work in progress is the shop's state, and stays as it is. So do orders after `until`.
/// - Each other order keeps its id, and takes all else from one drawn order: its product, quantity
///   and costs, and the times from its arrival to its due date, release and cancellation.
/// - Orders that arrive together at the first instant are a backlog. They keep that arrival, and
///   are drawn only from each other. The gaps between the later arrivals are drawn from those gaps.
void resample_orders(Scenario& scenario);

/// Whether `resample_orders` can give another list. It cannot if the orders and their gaps are
/// alike.
bool can_resample(const Scenario& scenario);

}  // namespace takt
