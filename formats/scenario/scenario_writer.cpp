#include "formats/scenario/scenario_writer.h"

#include <fmt/core.h>

#include "formats/dates.h"
#include "formats/scenario/closures.h"
#include "formats/scenario/load.h"
#include "formats/scenario/order_writer.h"
#include "formats/scenario/product_writer.h"
#include "formats/scenario/shifts.h"
#include "formats/scenario/yaml_text.h"
#include "formats/values.h"

namespace takt {
namespace {

/// Nothing, if it has no lines.
std::string section(std::string_view key, const std::string& lines) {
  return lines.empty() ? "" : fmt::format("\n{}:\n{}", key, lines);
}

std::string entry(std::string_view key, const std::string& yaml) {
  return fmt::format("  {}: {}\n", yaml_scalar(key), yaml);
}

std::string item(const YamlMap& map) {
  return "  - " + map.text() + "\n";
}

template <typename IdType>
void add_name(YamlMap& row, std::string_view key, const NameTable<IdType>& names, IdType id) {
  if (id) row.add(key, names[id]);
}

std::string heading(const Scenario& scenario) {
  const TimeUnit unit = scenario.unit;
  std::string text = fmt::format("format: {}\nname: {}\ntime_unit: {}\nseed: {}\n", kScenarioFormat,
                                 yaml_scalar(scenario.name), name_of(unit), scenario.seed);
  if (scenario.start) text += "start: " + format_date(*scenario.start) + "\n";
  if (!scenario.time_zone.empty()) text += "time_zone: " + yaml_scalar(scenario.time_zone) + "\n";
  if (scenario.warm_up > Time()) text += "warm_up: " + format_time(scenario.warm_up, unit) + "\n";
  if (const OrderRange range = scenario.measured_orders; range != OrderRange())
    text += fmt::format("measured_orders: [{}, {}]\n", range.first, range.last);
  if (scenario.until != kNever) text += "until: " + format_time(scenario.until, unit) + "\n";
  if (scenario.plant.setup_ahead) text += "setup_ahead: true\n";
  return text;
}

std::string holidays(const Scenario& scenario) {
  std::string lines;
  for (const Interval& holiday : scenario.plant.holidays) {
    const auto [first, last] = dates_of_holiday(holiday, scenario);
    lines +=
        first == last ? "  - " + first + "\n" : item(YamlMap().add("from", first).add("to", last));
  }
  return section("holidays", lines);
}

std::string stages(const Scenario& scenario) {
  std::string lines;
  for (std::size_t i = 0; i < scenario.plant.stages.size(); ++i) {
    std::vector<std::string> names;
    for (const MachineId machine : scenario.plant.stages[i].machines) {
      names.push_back(yaml_scalar(scenario.names.machines[machine]));
    }
    lines += entry(scenario.names.stages[StageId(i)], yaml_list(names));
  }
  return section("stages", lines);
}

YamlMap choice_map(std::string_view name_key, const RuleSpec& choice) {
  YamlMap map;
  if (!choice.name.empty()) map.add(name_key, choice.name);
  for (const Parameter& parameter : choice.parameters) map.add(parameter.key, parameter.value);
  return map;
}

YamlMap machine_map(const Machine& machine, const Scenario& scenario) {
  YamlMap map;
  if (const auto& failures = machine.failures) {
    map.add("failures",
            YamlMap()
                .add("uptime", format_time_distribution(failures->uptime, scenario.unit))
                .add("repair", format_time_distribution(failures->repair, scenario.unit)));
  }
  std::vector<std::string> shifts =
      format_shifts(machine.shifts.week(), scenario.start.value_or(Duration()));
  for (std::string& shift : shifts) shift = yaml_scalar(shift);
  if (!shifts.empty()) map.add_yaml("shifts", yaml_list(shifts));
  std::vector<std::string> maintenance;
  maintenance.reserve(machine.maintenance.size());
  for (const auto& [from, to] : machine.maintenance) {
    maintenance.push_back(YamlMap()
                              .add("from", format_time_or_date(from, scenario))
                              .add("to", format_time_or_date(to, scenario))
                              .text());
  }
  if (!maintenance.empty()) map.add_yaml("maintenance", yaml_list(maintenance));
  if (const auto& worker = machine.worker) {
    map.add("worker", YamlMap()
                          .add("fatigue", worker->fatigue)
                          .add("recovery", worker->recovery)
                          .add("difficulty", worker->difficulty)
                          .add("calibration", worker->calibration));
  }
  if (!machine.variation.is_fixed()) {
    map.add("variation", format_factor_distribution(machine.variation));
  }
  if (machine.rework.chance > 0) {
    map.add("rework",
            YamlMap().add("chance", machine.rework.chance).add("share", machine.rework.share));
  }
  if (!machine.controller.name.empty())
    map.add("controller", choice_map("type", machine.controller));
  return map;
}

/// All are listed, because that fixes their order.
std::string machines(const Scenario& scenario) {
  std::string lines;
  for (std::size_t i = 0; i < scenario.plant.machines.size(); ++i) {
    lines += entry(scenario.names.machines[MachineId(i)],
                   machine_map(scenario.plant.machines[i], scenario).text());
  }
  return section("machines", lines);
}

std::string products(const Scenario& scenario) {
  std::string lines;
  for (const auto& product : scenario.products) {
    lines += fmt::format("  {}:\n{}", yaml_scalar(scenario.product_name(*product)),
                         product_yaml(*product, scenario, "    "));
  }
  return section("products", lines);
}

/// A generator may set up for a family that it never draws, and a file may not.
std::string setups(const Scenario& scenario, const std::set<FamilyId>& families) {
  const auto is_unused = [&](FamilyId family) { return family && !families.contains(family); };
  std::string lines;
  for (const SetupRule& rule : scenario.plant.setups) {
    if (is_unused(rule.from) || is_unused(rule.to)) continue;
    YamlMap row;
    add_name(row, "stage", scenario.names.stages, rule.stage);
    add_name(row, "machine", scenario.names.machines, rule.machine);
    add_name(row, "from", scenario.names.families, rule.from);
    add_name(row, "to", scenario.names.families, rule.to);
    lines += item(row.add("time", format_time_distribution(rule.time, scenario.unit)));
  }
  return section("setups", lines);
}

std::string transport(const Scenario& scenario) {
  std::string lines;
  for (const Transport::Rule& rule : scenario.plant.transport.rules) {
    YamlMap row;
    add_name(row, "from", scenario.names.stages, rule.from);
    add_name(row, "to", scenario.names.stages, rule.to);
    lines += item(row.add("time", format_duration(rule.time, scenario.unit)));
  }
  return section("transport", lines);
}

std::string events(const Scenario& scenario, const std::map<std::string, Time>& cancellations) {
  std::string lines;
  for (std::size_t i = 0; i < scenario.plant.machines.size(); ++i) {
    for (const Interval& down : scenario.plant.machines[i].breakdowns) {
      lines += item(YamlMap()
                        .add("at", format_time(down.from, scenario.unit))
                        .add("breakdown", scenario.names.machines[MachineId(i)])
                        .add("repair", format_duration(down.length(), scenario.unit)));
    }
  }
  for (const auto& [order, at] : cancellations) {
    lines += item(YamlMap().add("at", format_time(at, scenario.unit)).add("cancel", order));
  }
  return section("events", lines);
}

/// A rule that is left to its default stays so, since one rule's default may depend on another.
std::string rule_entry(std::string_view key, const RuleSpec& rule) {
  if (rule.parameters.empty()) return rule.name.empty() ? "" : entry(key, yaml_scalar(rule.name));
  return entry(key, choice_map("rule", rule).text());
}

std::string policy(const Scenario& scenario) {
  const Policy& given = scenario.policy;
  std::string lines = given.goal ? entry("goal", std::string(name_of(*given.goal))) : "";
  if (given.service) lines += entry("service", fmt::format("{}", *given.service));
  lines += rule_entry("release", given.release) + rule_entry("routing", given.routing) +
           rule_entry("dispatch", given.dispatch);
  if (given.projection) lines += entry("projection", *given.projection ? "true" : "false");
  lines += entry("forecasts", given.forecasts == Forecasts::ask ? "ask" : "publish");
  lines += entry("breakdowns", given.breakdowns == OnBreakdown::wait ? "wait" : "reroute");
  if (given.patience) lines += entry("patience", format_duration(*given.patience, scenario.unit));
  return section("policy", lines);
}

std::string hosts(const Scenario& scenario) {
  std::string lines;
  for (const Computer& host : scenario.hosts) {
    std::vector<std::string> runs = host.runs;
    for (std::string& agent : runs) agent = yaml_scalar(agent);
    YamlMap map;
    map.add("address", host.address).add("port", host.first_port).add_yaml("runs", yaml_list(runs));
    if (!host.dashboard.empty()) map.add("dashboard", host.dashboard);
    lines += entry(host.name, map.text());
  }
  return section("hosts", lines);
}

YamlMap link_quality(const LinkQuality& quality, TimeUnit unit) {
  YamlMap map;
  map.add_yaml("delay", format_duration(quality.delay, unit));
  map.add_yaml("jitter", format_duration(quality.jitter, unit));
  map.add_yaml("loss", fmt::format("{}", quality.loss));
  return map;
}

std::string network(const Scenario& scenario) {
  const Network& network = scenario.network;
  const bool is_paced = network.heartbeat != Network::kUsualHeartbeat;
  if (network.worst() == LinkQuality() && !is_paced) return "";
  YamlMap map = link_quality(network, scenario.unit);
  if (is_paced)
    map.add_yaml("heartbeat", format_duration(network.heartbeat, TimeUnit::second) + "s");
  std::vector<std::string> links;
  for (const Network::Link& link : network.links) {
    YamlMap row = link_quality(link, scenario.unit);
    if (!link.from.empty()) row.add_yaml("from", yaml_scalar(link.from));
    if (!link.to.empty()) row.add_yaml("to", yaml_scalar(link.to));
    links.push_back(row.text());
  }
  if (!links.empty()) map.add_yaml("links", yaml_list(links));
  return "\nnetwork: " + map.text() + "\n";
}

}  // namespace

std::string scenario_yaml(const Scenario& scenario) {
  const WrittenOrders orders = write_orders(scenario);
  return heading(scenario) + holidays(scenario) + stages(scenario) + machines(scenario) +
         products(scenario) + setups(scenario, orders.families) + transport(scenario) +
         policy(scenario) + network(scenario) + hosts(scenario) + "\n" + orders.yaml +
         events(scenario, orders.cancellations);
}

}  // namespace takt
