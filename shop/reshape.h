#pragma once

#include <optional>
#include <vector>

#include "shop/product.h"

// Derives a new route from a part's route.
namespace takt {

/// A part that was derived from another part. It has only operations, a route, and the fields that
/// `Part::derive_route` sets. Its operations have new indices.
struct Reshaped {
  Part part;
  /// For each operation, its index in the original part.
  std::vector<OperationIndex> sources;
};

/// Returns the route with only the operations that are `kept`, which has a flag per operation. If
/// `first` is set, that operation comes before them all, and it must not be among the `kept`.
Reshaped subset_of(const Part& part, const std::vector<bool>& kept,
                   std::optional<OperationIndex> first);

/// Returns a plain route of the operations in `path`, which must not be empty.
Reshaped sequence_of(const Part& part, const std::vector<OperationIndex>& path);

/// Returns the part with its route reversed.
Reshaped mirror_of(const Part& part);

}  // namespace takt
