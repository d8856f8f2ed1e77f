#pragma once

#include <string_view>
#include <vector>

#include "formats/document_node.h"
#include "shop/terms.h"

// Reads an order's `Terms` from a map: in a scenario, a row of an order list or a JSON request.
namespace takt {

/// Returns `others` followed by the keys of `Terms`, for the `Fields` of such a map.
std::vector<std::string_view> with_terms_keys(std::vector<std::string_view> others);

/// Reads a number from `least` to `kMaxNumber`, and rounds it to six decimals. It throws
/// `InputError` for anything else.
Quantity read_quantity(const DocumentNode& node, Quantity least = kLeastQuantity);

/// A key that is absent keeps its default. It throws `InputError` for a bad value.
Terms read_terms(const Fields& fields);
/// Reads only the costs, and leaves the quantity at 1. It is for arrivals, whose quantity is a
/// distribution.
Terms read_costs(const Fields& fields);

}  // namespace takt
