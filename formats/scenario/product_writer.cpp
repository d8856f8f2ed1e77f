#include "formats/scenario/product_writer.h"

#include <fmt/core.h>

#include <utility>

#include "formats/scenario/yaml_text.h"

namespace takt {
namespace {

void add_times(const Operation& operation, const Scenario& scenario, YamlMap& step) {
  const auto time_at = [&](std::size_t i) {
    return operation.draws.empty()
               ? format_duration(operation.times[i].time, scenario.unit)
               : format_time_distribution(operation.draws[operation.draws.size() > 1 ? i : 0],
                                          scenario.unit);
  };
  YamlMap by_machine;
  std::vector<std::string> machines;
  bool alike = operation.draws.size() <= 1;
  for (std::size_t i = 0; i < operation.times.size(); ++i) {
    const std::string& machine = scenario.names.machines[operation.times[i].machine];
    by_machine.add(machine, time_at(i));
    machines.push_back(yaml_scalar(machine));
    alike = alike && operation.times[i].time == operation.times.front().time;
  }
  const bool any_machine =
      machines.size() == scenario.plant.stages[operation.stage.index()].machines.size();
  if (alike && any_machine) {
    step.add("time", time_at(0));
  } else if (operation.draws.size() == 1) {  // a map would draw once for each machine
    step.add("time", time_at(0)).add_yaml("machines", yaml_list(machines));
  } else {
    step.add("time", by_machine);
  }
}

std::string operation_yaml(const Operation& operation, const Scenario& scenario) {
  YamlMap step;
  step.add("name", operation.name).add("stage", scenario.names.stages[operation.stage]);
  add_times(operation, scenario, step);
  if (operation.family) step.add("family", scenario.names.families[operation.family]);
  return step.text();
}

/// The first line starts with `lead`, which is as wide as the indent of the others.
std::string route_yaml(const Route& route, const Part& part, const Scenario& scenario,
                       std::string lead) {
  const std::string indent(lead.size(), ' ');
  std::string text;
  for (const Step& step : route) {
    text += std::exchange(lead, indent) + "- ";
    if (step.kind == Step::Kind::operation) {
      text += operation_yaml(part.operations[step.first], scenario) + "\n";
      continue;
    }
    text += step.kind == Step::Kind::one_of ? "one_of:\n" : "any_order:\n";
    for (const Route& branch : step.branches) {
      text += route_yaml(branch, part, scenario, indent + "    - ");
    }
  }
  return text;
}

}  // namespace

std::string product_yaml(const Product& product, const Scenario& scenario,
                         const std::string& indent) {
  std::string text;
  std::vector<std::string> indents;
  for (const Part& part : product.parts) {
    if (part.parent == kNoPart) {
      indents.push_back(indent);
    } else {
      const std::string above = indents[part.parent];
      if (part.parent + 1 == indents.size()) text += above + "parts:\n";
      text += fmt::format("{}  {}:\n", above, yaml_scalar(part.name));
      indents.push_back(above + "    ");
    }
    const std::string& own = indents.back();
    if (part.fatigue) text += fmt::format("{}fatigue: {}\n", own, *part.fatigue);
    if (part.recovery) text += fmt::format("{}recovery: {}\n", own, *part.recovery);
    if (part.is_job())
      text += own + "route:\n" + route_yaml(part.route, part, scenario, own + "  ");
  }
  return text;
}

}  // namespace takt
