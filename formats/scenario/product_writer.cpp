#include "formats/scenario/product_writer.h"

#include <utility>

#include "shop/check.h"

namespace takt {
namespace {

void add_times(const Operation& operation, const Scenario& scenario, Yaml& step) {
  const auto time_at = [&](std::size_t i) {
    return operation.draws.empty()
               ? format_duration(operation.times[i].time, scenario.unit)
               : format_time_distribution(operation.draws[operation.draws.size() > 1 ? i : 0],
                                          scenario.unit);
  };
  Yaml by_machine = Yaml::map();
  std::vector<std::string> machines;
  bool alike = operation.draws.size() <= 1;
  for (std::size_t i = 0; i < operation.times.size(); ++i) {
    const std::string& machine = scenario.names.machines[operation.times[i].machine];
    by_machine.add(machine, time_at(i));
    machines.push_back(machine);
    alike = alike && operation.times[i].time == operation.times.front().time;
  }
  const bool any_machine =
      machines.size() == scenario.plant.stages[operation.stage.index()].machines.size();
  if (alike && any_machine) {
    step.add("time", time_at(0));
  } else if (operation.draws.size() == 1) {
    // A map of times would make a separate draw for each machine.
    step.add("time", time_at(0)).add("machines", Yaml::list_of(machines));
  } else {
    step.add("time", std::move(by_machine));
  }
}

Yaml operation_yaml(const Operation& operation, const Scenario& scenario) {
  Yaml step = Yaml::map();
  step.add("name", operation.name).add("stage", scenario.names.stages[operation.stage]);
  add_times(operation, scenario, step);
  if (operation.family) step.add("family", scenario.names.families[operation.family]);
  return step;
}

Yaml route_yaml(const Route& route, const Part& part, const Scenario& scenario) {
  Yaml steps = Yaml::list(Yaml::Layout::block);
  for (const Step& step : route) {
    if (step.kind == Step::Kind::operation) {
      steps.add(operation_yaml(part.operations[step.first], scenario));
      continue;
    }
    Yaml branches = Yaml::list(Yaml::Layout::block);
    for (const Route& branch : step.branches) branches.add(route_yaml(branch, part, scenario));
    Yaml group = Yaml::map(Yaml::Layout::block);
    group.add(step.kind == Step::Kind::one_of ? "one_of" : "any_order", std::move(branches));
    steps.add(std::move(group));
  }
  return steps;
}

/// Writes the part at `next` with all the parts below it, and moves `next` past them. A product
/// lists its parts depth first.
Yaml part_yaml(const Product& product, std::size_t& next, const Scenario& scenario) {
  const std::size_t index = next++;
  const Part& part = product.parts[index];
  Yaml map = Yaml::map(Yaml::Layout::block);
  if (part.fatigue) map.add("fatigue", *part.fatigue);
  if (part.recovery) map.add("recovery", *part.recovery);
  if (part.is_job()) map.add("route", route_yaml(part.route, part, scenario));
  Yaml parts = Yaml::map(Yaml::Layout::block);
  while (next < product.parts.size() && product.parts[next].parent == index) {
    const std::string& name = product.parts[next].name;
    parts.add(name, part_yaml(product, next, scenario));
  }
  if (!parts.empty()) map.add("parts", std::move(parts));
  return map;
}

}  // namespace

Yaml product_yaml(const Product& product, const Scenario& scenario) {
  std::size_t next = 0;
  Yaml root = part_yaml(product, next, scenario);
  TAKT_CHECK(next == product.parts.size(), "a product lists its parts depth first");
  return root;
}

}  // namespace takt
