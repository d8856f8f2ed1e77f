#pragma once

#include "node/wire/name_resolver.h"
#include "node/wire/values.h"
#include "shop/product.h"
#include "takt/v1/order.pb.h"

namespace takt::wire {

/// A part's `route` and `operations`.
void write_route(const Part& part, v1::Route& out, const NameResolver& names);
/// It leaves the derived fields to the caller, and adds each operation's longest time to `work`.
void read_route(const v1::Route& in, Part& part, NameResolver& names, Duration& work);

/// Only a product of the catalogue may have times that are still to be drawn.
void require_drawn(const Part& part);

template <typename Out>
void write_rates(const Part& part, Out& out) {
  if (part.fatigue) out.set_fatigue(*part.fatigue);
  if (part.recovery) out.set_recovery(*part.recovery);
}

template <typename In>
void read_rates(const In& in, Part& part) {
  if (in.has_fatigue()) part.fatigue = read_number(in.fatigue());
  if (in.has_recovery()) part.recovery = read_number(in.recovery());
}

/// Refuses a product whose work passes `kLongestTime`, before any sum of it can overflow.
void add_work(Duration& work, Duration more);

}  // namespace takt::wire
