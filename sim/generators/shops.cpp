#include "sim/generators/shops.h"

#include <numeric>
#include <utility>

#include "shop/check.h"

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

StageId add_numbered_stage(Scenario& scenario, int machines) {
  const std::string number = std::to_string(scenario.plant.stages.size() + 1);
  return add_stage(scenario, "s" + number, "m" + number + "-", machines);
}

std::vector<int> draw_sample(int count, int size, Random& random) {
  TAKT_CHECK(count <= size, "a sample is no larger than its population");
  std::vector<int> sample(size);
  std::iota(sample.begin(), sample.end(), 0);
  for (int i = 0; i < count; ++i) std::swap(sample[i], sample[random.integer(i, size - 1)]);
  sample.resize(count);
  return sample;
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
