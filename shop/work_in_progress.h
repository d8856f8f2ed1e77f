#pragma once

#include "shop/input_error.h"
#include "shop/order.h"

// What is left to do of an order that is entered with some of its work done.
namespace takt {

/// Changes `product`, a copy of the order's own, into the work that `Order::done` and
/// `Order::running` leave, and derives it again. The names, the product's id and the indices of the
/// parts stay. A part with nothing left has no route. A running operation comes first in its route,
/// and is `Operation::is_underway`.
///
/// It throws `InputError` at `location` if a name is unknown, if two names contradict each other,
/// or if nothing is left.
void remove_finished_work(const Order& order, Product& product,
                          const SourceLocation& location = {});

}  // namespace takt
