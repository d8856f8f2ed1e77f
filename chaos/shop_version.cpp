#include "chaos/shop_version.h"

#include <algorithm>
#include <utility>

#include "coordinator/settings/reconfigure.h"

namespace takt {
namespace {

template <typename IdType>
NameTable<IdType> first_names(const NameTable<IdType>& names, std::size_t count) {
  NameTable<IdType> first;
  while (first.size() < count) first.intern(names[IdType(first.size())]);
  return first;
}

std::size_t count_machines(const std::vector<Stage>& stages) {
  std::size_t count = 0;
  for (const Stage& stage : stages)
    count = std::max<std::size_t>(count, std::ranges::max(stage.machines).index() + 1);
  return count;
}

std::vector<AgentSettings> configure(const Scenario& scenario, const ShopVersion* before) {
  if (before == nullptr) return configure_agents(scenario, Faults::any);
  std::vector<AgentSettings> last;
  for (const auto& [agent, settings] : before->settings()) last.push_back(settings);
  return reconfigure_agents(last, scenario);
}

}  // namespace

ShopVersion::ShopVersion(const Scenario& scenario, std::vector<Stage> stages, Policy policy,
                         const ShopVersion* before)
    : original_(&scenario), deployed_(scenario) {
  deployed_.policy = std::move(policy);
  Plant& plant = deployed_.plant;
  plant.stages = std::move(stages);
  plant.machines.resize(count_machines(plant.stages));
  deployed_.names.stages = first_names(scenario.names.stages, plant.stages.size());
  deployed_.names.machines = first_names(scenario.names.machines, plant.machines.size());

  for (std::shared_ptr<const Product>& product : deployed_.products) product = fit(product);
  std::erase(deployed_.products, nullptr);
  for (Order& order : deployed_.orders) order.product = fit(order.product);
  std::erase_if(deployed_.orders, [](const Order& order) { return !order.product; });

  for (AgentSettings& settings : configure(deployed_, before)) {
    const Address agent = address_of(settings);
    settings_.emplace(agent, std::move(settings));
  }
}

std::shared_ptr<const Product> ShopVersion::fit(
    const std::shared_ptr<const Product>& product) const {
  if (std::ranges::equal(stages(), original_->plant.stages, {}, &Stage::machines, &Stage::machines))
    return product;
  auto fitted = std::make_shared<Product>(*product);
  for (Part& part : fitted->parts) {
    for (Operation& operation : part.operations) {
      if (operation.stage.index() >= stages().size()) return nullptr;
      fit(operation);
    }
  }
  fitted->derive();
  return fitted;
}

void ShopVersion::fit(Operation& operation) const {
  const std::vector<MachineId>& before = original_->plant.stages[operation.stage.index()].machines;
  const std::vector<MachineId>& now = stages()[operation.stage.index()].machines;
  const Duration usual = operation.times.front().time;
  std::vector<MachineTime> times;
  for (const MachineId machine : now) {
    const std::optional<Duration> time = operation.time_on(machine);
    if (time || std::ranges::count(before, machine) == 0)
      times.push_back({machine, time.value_or(usual)});
  }
  if (times.empty()) times.push_back({now.front(), usual});
  operation.times = std::move(times);
  if (operation.draws.size() > 1) operation.draws.clear();
}

}  // namespace takt
