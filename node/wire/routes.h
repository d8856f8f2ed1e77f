#pragma once

#include "node/wire/name_resolver.h"
#include "node/wire/values.h"
#include "shop/product.h"
#include "takt/v1/order.pb.h"

// Converts the routes of order.proto, for both products and jobs. values.h gives the conventions.
namespace takt::wire {

/// Writes the part's `route` and `operations`.
void write_route(const Part& part, v1::Route& out, const NameResolver& names);
/// Fills the part's `route` and `operations`, and leaves the derived fields to the caller. It adds
/// each operation's longest time to `work`.
void read_route(const v1::Route& in, Part& part, NameResolver& names, Duration& work);

/// Refuses a part whose random times have not been drawn. Only a product in the catalogue may have
/// such times.
void require_drawn(const Part& part);

/// These two convert the part's fatigue and recovery rates.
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

/// Adds `more` to `work`. It refuses a total above `kLongestTime`, so that no sum can overflow.
void add_work(Duration& work, Duration more);

}  // namespace takt::wire
