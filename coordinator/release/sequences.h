#pragma once

#include <vector>

#include "shop/product.h"

namespace takt {

/// One way through a route: the operations that are done, in order.
using Sequence = std::vector<OperationIndex>;

/// Choices multiply, so release weighs only this many ways through one part's route.
inline constexpr std::size_t kMaxSequences = 64;

/// The ways through a part's route, as they are written. If there are too many, those are kept
/// whose work on the quickest machines is least. An `any_order` runs branch after branch; at the
/// very start of the route, where it decides which machine gets the job, each branch has its turn
/// to go first.
std::vector<Sequence> list_sequences(const Part& part);

}  // namespace takt
