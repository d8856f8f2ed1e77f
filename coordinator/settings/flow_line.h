#pragma once

#include <optional>
#include <vector>

#include "shop/scenario.h"

namespace takt {

/// A shop in which every product is one part that visits the same stages, once each and in one
/// order.
struct FlowLine {
  std::vector<StageId> stages;
  /// The place in `stages` of the one whose mean time over all products is longest.
  std::size_t bottleneck = 0;
};

std::optional<FlowLine> as_flow_line(const Scenario& scenario);

}  // namespace takt
