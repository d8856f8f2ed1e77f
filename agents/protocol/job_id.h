#pragma once

#include <compare>
#include <cstdint>

#include "shop/product.h"

namespace takt {

/// The coordinator numbers orders from 0, as it accepts them.
using OrderNumber = std::uint64_t;

/// Identifies a job, which is one part of one order. It is the same in every agent. Ids sort by
/// order and then by part, so the jobs of an order are neighbours in a map.
struct JobId {
  OrderNumber order = 0;
  PartIndex part = 0;

  auto operator<=>(const JobId&) const = default;
};

}  // namespace takt
