#pragma once

#include <optional>
#include <vector>

#include "shop/scenario.h"

namespace takt {

/// A shop in which every product is one part, and all visit the same stages once each, in the same
/// sequence.
struct FlowLine {
  std::vector<StageId> stages;
  /// The index in `stages` of the stage with the longest mean time over all products.
  std::size_t bottleneck = 0;
};

/// Returns nothing if the scenario's products do not form a flow line, or if it has no products.
std::optional<FlowLine> as_flow_line(const Scenario& scenario);

}  // namespace takt
