#include "sim/generators/shops.h"

#include <utility>

namespace takt::generators {

StageId add_stage(Scenario& scenario, const std::string& name, const std::string& prefix,
                  int machines) {
  Stage& stage = scenario.plant.stages.emplace_back();
  for (int i = 1; i <= machines; ++i) {
    stage.machines.push_back(scenario.names.machines.intern(prefix + std::to_string(i)));
    scenario.plant.machines.emplace_back();
  }
  return scenario.names.stages.intern(name);
}

Step add_operation(Part& part, Operation operation) {
  part.operations.push_back(std::move(operation));
  return Step::of_operation(static_cast<OperationIndex>(part.operations.size() - 1));
}

std::shared_ptr<const Product> make_product(std::vector<Part> parts) {
  auto product = std::make_shared<Product>(Product{{}, std::move(parts)});
  product->derive();
  return product;
}

std::shared_ptr<const Product> add_product(Scenario& scenario, const std::string& name, Part part) {
  auto product =
      std::make_shared<Product>(Product{scenario.names.products.intern(name), {std::move(part)}});
  product->derive();
  return scenario.products.emplace_back(std::move(product));
}

Distribution uniform_time(double low, double high, TimeUnit unit) {
  return Distribution::uniform(length_of(unit).scaled(low).real(),
                               length_of(unit).scaled(high).real());
}

}  // namespace takt::generators
