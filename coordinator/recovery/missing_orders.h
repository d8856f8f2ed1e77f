#pragma once

#include <cstdint>
#include <memory>

#include "agents/settings.h"
#include "coordinator/recovery/floor_survey.h"

namespace takt {

struct RebuiltOrder {
  std::shared_ptr<const Order> spec;  ///< Never null.
  /// False if it lacks an assembly or a part that is still needed. It must then be cancelled.
  bool is_whole = true;
};

/// Makes an order that the book lacks from its jobs, of which `found` must have one. The parts that
/// no job carries come from the catalogue, if its product still fits the jobs. `seed` is the
/// shop's.
RebuiltOrder rebuild_order(const FoundOrder& found, const Directory& directory, std::uint64_t seed);

/// Gives the order the terms of a job that has had a later revision.
std::shared_ptr<const Order> with_terms_of(const Order& order, const Job& job);

}  // namespace takt
