#pragma once

#include <vector>

#include "shop/product.h"

namespace takt {

/// One path through a route: the operations that are done, in order.
using Sequence = std::vector<OperationIndex>;

/// The number of paths grows exponentially with a route's choices, so release considers only this
/// many per part.
inline constexpr std::size_t kMaxSequences = 64;

/// Returns the paths through a part's route, in the order in which they are written. If there are
/// too many, it keeps those with the least work on the fastest machines.
///
/// The branches of an `any_order` run one after another, as written. At the very start of the
/// route, their order decides which machine gets the job. So there each branch comes first in some
/// path.
std::vector<Sequence> list_sequences(const Part& part);

}  // namespace takt
