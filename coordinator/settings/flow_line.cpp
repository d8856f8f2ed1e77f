#include "coordinator/settings/flow_line.h"

#include <algorithm>

namespace takt {

std::optional<FlowLine> as_flow_line(const Scenario& scenario) {
  auto products = scenario.products;
  for (const Order& order : scenario.orders) {
    if (!order.product->id) products.push_back(order.product);
  }
  if (products.empty()) return std::nullopt;

  FlowLine line;
  for (const Operation& operation : products.front()->parts.front().operations) {
    if (std::ranges::count(line.stages, operation.stage) > 0) return std::nullopt;
    line.stages.push_back(operation.stage);
  }
  std::vector<double> work(line.stages.size());
  for (const auto& product : products) {
    const Part& part = product->parts.front();
    if (product->parts.size() > 1 || !part.is_plain() ||
        !std::ranges::equal(part.operations, line.stages, {}, &Operation::stage)) {
      return std::nullopt;
    }
    for (std::size_t i = 0; i < work.size(); ++i) work[i] += part.operations[i].mean_time.real();
  }
  line.bottleneck = std::ranges::max_element(work) - work.begin();
  return line;
}

}  // namespace takt
