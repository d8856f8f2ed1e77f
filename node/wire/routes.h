#pragma once

#include "node/wire/lexicon.h"
#include "shop/product.h"
#include "takt/v1/order.pb.h"

namespace takt::wire {

/// A part's `route` and `operations`.
void write_route(const Part& part, v1::Route& out, const Lexicon& names);
/// It leaves the derived fields to the caller, and adds each operation's longest time to `work`.
void read_route(const v1::Route& in, Part& part, Lexicon& names, Duration& work);

/// Refuses a product whose work passes `kLongestTime`, before any sum of it can overflow.
void add_work(Duration& work, Duration more);

}  // namespace takt::wire
