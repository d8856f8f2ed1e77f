#pragma once

#include "shop/distribution.h"
#include "takt/v1/order.pb.h"

// Converts the `Distribution` of order.proto. values.h gives the conventions.
namespace takt::wire {

void write(const Distribution& distribution, v1::Distribution& out);
Distribution read(const v1::Distribution& in);

}  // namespace takt::wire
