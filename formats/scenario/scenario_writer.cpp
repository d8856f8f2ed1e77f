#include "formats/scenario/scenario_writer.h"

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

#include "formats/scenario/closures.h"
#include "formats/scenario/load.h"
#include "formats/scenario/order_writer.h"
#include "formats/scenario/product_writer.h"
#include "formats/scenario/shifts.h"
#include "formats/values.h"
#include "formats/yaml_writer.h"

namespace takt {
namespace {

template <typename IdType>
void add_name(Yaml& row, std::string_view key, const NameTable<IdType>& names, IdType id) {
  if (id) row.add(key, names[id]);
}

Yaml general_settings(const Scenario& scenario) {
  const TimeUnit unit = scenario.unit;
  Yaml map = Yaml::map(Yaml::Layout::block);
  map.add("format", kScenarioFormat).add("name", scenario.name);
  map.add("time_unit", name_of(unit)).add("seed", scenario.seed);
  if (scenario.start) {
    map.add("start", scenario.start_fold == Duration() ? Yaml::date(*scenario.start)
                                                       : Yaml(format_start(scenario)));
  }
  if (!scenario.time_zone.empty()) map.add("time_zone", scenario.time_zone);
  if (scenario.warm_up > Time()) map.add("warm_up", format_time(scenario.warm_up, unit));
  if (const OrderRange range = scenario.measured_orders; range != OrderRange())
    map.add("measured_orders", Yaml::list_of(std::array{range.first, range.last}));
  if (scenario.until != kNever) map.add("until", format_time(scenario.until, unit));
  if (scenario.plant.setup_ahead) map.add("setup_ahead", true);
  if (scenario.retention)
    map.add("retention", format_duration(*scenario.retention, TimeUnit::day) + "d");
  return map;
}

Yaml holidays(const Scenario& scenario) {
  Yaml list = Yaml::list(Yaml::Layout::block);
  for (const Interval& holiday : scenario.plant.holidays) {
    const auto [first, last] = dates_of_holiday(holiday, scenario);
    list.add(first == last ? Yaml(first) : Yaml::map().add("from", first).add("to", last));
  }
  return list;
}

Yaml stages(const Scenario& scenario) {
  Yaml map = Yaml::map(Yaml::Layout::block);
  for (std::size_t i = 0; i < scenario.plant.stages.size(); ++i) {
    Yaml names = Yaml::list();
    for (const MachineId machine : scenario.plant.stages[i].machines)
      names.add(scenario.names.machines[machine]);
    map.add(scenario.names.stages[StageId(i)], std::move(names));
  }
  return map;
}

Yaml rule_spec_map(std::string_view name_key, const RuleSpec& spec) {
  Yaml map = Yaml::map();
  if (!spec.name.empty()) map.add(name_key, spec.name);
  for (const Parameter& parameter : spec.parameters) map.add(parameter.key, parameter.value);
  return map;
}

/// Adds the keys that may be set both for the whole shop and for one machine.
void add_disturbances(const Machine& machine, Yaml& map) {
  if (!machine.variation.is_fixed()) {
    map.add("variation", format_factor_distribution(machine.variation));
  }
  if (machine.rework.chance > 0) {
    map.add("rework",
            Yaml::map().add("chance", machine.rework.chance).add("share", machine.rework.share));
  }
}

/// Moves the field into `shared`, if it is the same in all machines.
template <typename Field, typename Key>
void share_if_equal(std::vector<Machine>& machines, Field Machine::* field, Key key,
                    Machine& shared) {
  const Field first = machines.front().*field;
  const auto differs = [&](const Machine& each) { return key(each.*field) != key(first); };
  if (std::ranges::any_of(machines, differs)) return;
  for (Machine& machine : machines) machine.*field = shared.*field;
  shared.*field = first;
}

Yaml machine_map(const Machine& machine, const Scenario& scenario,
                 const std::set<FamilyId>& families) {
  Yaml map = Yaml::map();
  if (const auto& failures = machine.failures) {
    map.add("failures",
            Yaml::map()
                .add("uptime", format_time_distribution(failures->uptime, scenario.unit))
                .add("repair", format_time_distribution(failures->repair, scenario.unit)));
  }
  const std::vector<std::string> shifts =
      format_shifts(machine.shifts.week(), scenario.start.value_or(Duration()));
  if (!shifts.empty()) map.add("shifts", Yaml::list_of(shifts));
  Yaml maintenance = Yaml::list();
  for (const auto& [from, to] : machine.maintenance) {
    maintenance.add(Yaml::map()
                        .add("from", format_time_or_date(from, scenario))
                        .add("to", format_time_or_date(to, scenario)));
  }
  if (!maintenance.empty()) map.add("maintenance", std::move(maintenance));
  if (const auto& worker = machine.worker) {
    map.add("worker", Yaml::map()
                          .add("fatigue", worker->fatigue)
                          .add("recovery", worker->recovery)
                          .add("difficulty", worker->difficulty)
                          .add("calibration", worker->calibration));
  }
  add_disturbances(machine, map);
  if (machine.slowness != 1) map.add("slowness", machine.slowness);
  if (families.contains(machine.set_up_for))
    add_name(map, "set_up_for", scenario.names.families, machine.set_up_for);
  if (!machine.controller.name.empty())
    map.add("controller", rule_spec_map("type", machine.controller));
  return map;
}

/// Every machine is listed, even one with no settings, because the list determines their order.
Yaml machines(const Scenario& scenario, const std::set<FamilyId>& families) {
  Yaml map = Yaml::map(Yaml::Layout::block);
  for (std::size_t i = 0; i < scenario.plant.machines.size(); ++i)
    map.add(scenario.names.machines[MachineId(i)],
            machine_map(scenario.plant.machines[i], scenario, families));
  return map;
}

Yaml products(const Scenario& scenario) {
  Yaml map = Yaml::map(Yaml::Layout::block);
  for (const auto& product : scenario.products)
    map.add(scenario.product_name(*product), product_yaml(*product, scenario));
  return map;
}

/// A generator may make setup rules for a family that no operation has. They are left out, because
/// the reader would refuse them.
Yaml setups(const Scenario& scenario, const std::set<FamilyId>& families) {
  const auto is_unused = [&](FamilyId family) { return family && !families.contains(family); };
  Yaml list = Yaml::list(Yaml::Layout::block);
  for (const SetupRule& rule : scenario.plant.setups) {
    if (is_unused(rule.from) || is_unused(rule.to)) continue;
    Yaml row = Yaml::map();
    add_name(row, "stage", scenario.names.stages, rule.stage);
    add_name(row, "machine", scenario.names.machines, rule.machine);
    add_name(row, "from", scenario.names.families, rule.from);
    add_name(row, "to", scenario.names.families, rule.to);
    list.add(row.add("time", format_time_distribution(rule.time, scenario.unit)));
  }
  return list;
}

Yaml transport(const Scenario& scenario) {
  Yaml list = Yaml::list(Yaml::Layout::block);
  for (const Transport::Rule& rule : scenario.plant.transport.rules) {
    Yaml row = Yaml::map();
    add_name(row, "from", scenario.names.stages, rule.from);
    add_name(row, "to", scenario.names.stages, rule.to);
    list.add(row.add("time", format_duration(rule.time, scenario.unit)));
  }
  return list;
}

Yaml events(const Scenario& scenario, const std::map<std::string, Time>& cancellations) {
  Yaml list = Yaml::list(Yaml::Layout::block);
  for (std::size_t i = 0; i < scenario.plant.machines.size(); ++i) {
    for (const Interval& down : scenario.plant.machines[i].breakdowns) {
      list.add(Yaml::map()
                   .add("at", format_time(down.from, scenario.unit))
                   .add("breakdown", scenario.names.machines[MachineId(i)])
                   .add("repair", format_duration(down.length(), scenario.unit)));
    }
  }
  for (const auto& [order, at] : cancellations) {
    list.add(Yaml::map().add("at", format_time(at, scenario.unit)).add("cancel", order));
  }
  return list;
}

/// A default rule is not written by name, because one rule's default may depend on another rule.
void add_rule(Yaml& map, std::string_view key, const RuleSpec& rule) {
  if (!rule.parameters.empty()) {
    map.add(key, rule_spec_map("rule", rule));
  } else if (!rule.name.empty()) {
    map.add(key, rule.name);
  }
}

Yaml policy(const Scenario& scenario) {
  const Policy& given = scenario.policy;
  Yaml map = Yaml::map(Yaml::Layout::block);
  if (given.goal) map.add("goal", name_of(*given.goal));
  if (given.service) map.add("service", *given.service);
  add_rule(map, "release", given.release);
  add_rule(map, "routing", given.routing);
  add_rule(map, "dispatch", given.dispatch);
  if (given.projection) map.add("projection", *given.projection);
  map.add("forecasts", given.forecasts == Forecasts::ask ? "ask" : "publish");
  map.add("breakdowns", given.breakdowns == OnBreakdown::wait ? "wait" : "reroute");
  if (given.patience) map.add("patience", format_duration(*given.patience, scenario.unit));
  return map;
}

Yaml database(const Scenario& scenario) {
  Yaml map = Yaml::map(Yaml::Layout::block);
  if (!scenario.database) return map;
  const JournalDatabase& given = *scenario.database;
  map.add("connection", given.connection);
  if (!given.password_file.empty()) map.add("password_file", given.password_file);
  if (given.lease) map.add("lease", format_duration(*given.lease, TimeUnit::second) + "s");
  return map;
}

Yaml hosts(const Scenario& scenario) {
  Yaml computers = Yaml::map(Yaml::Layout::block);
  for (const Computer& computer : scenario.hosts) {
    Yaml map = Yaml::map();
    map.add("address", computer.address)
        .add("port", computer.first_port)
        .add("runs", Yaml::list_of(computer.runs));
    if (!computer.standby.empty()) map.add("standby", Yaml::list_of(computer.standby));
    if (!computer.dashboard.empty()) map.add("dashboard", computer.dashboard);
    const WebSettings& web = computer.web;
    if (!web.public_origin.empty()) map.add("public_origin", web.public_origin);
    if (web.requires_token) map.add("require_token", true);
    if (!web.certificate.empty())
      map.add("tls_certificate", web.certificate).add("tls_key", web.private_key);
    computers.add(computer.name, std::move(map));
  }
  return computers;
}

Yaml link_quality(const LinkQuality& quality, TimeUnit unit) {
  return Yaml::map()
      .add("delay", format_duration(quality.delay, unit))
      .add("jitter", format_duration(quality.jitter, unit))
      .add("loss", quality.loss);
}

Yaml network(const Scenario& scenario) {
  const Network& network = scenario.network;
  const bool sets_heartbeat = network.heartbeat != Network::kDefaultHeartbeat;
  if (network.worst() == LinkQuality() && !sets_heartbeat) return Yaml::map();
  Yaml map = link_quality(network, scenario.unit);
  if (sets_heartbeat)
    map.add("heartbeat", format_duration(network.heartbeat, TimeUnit::second) + "s");
  Yaml links = Yaml::list();
  for (const Network::Link& link : network.links) {
    Yaml row = link_quality(link, scenario.unit);
    if (!link.from.empty()) row.add("from", link.from);
    if (!link.to.empty()) row.add("to", link.to);
    links.add(std::move(row));
  }
  if (!links.empty()) map.add("links", std::move(links));
  return map;
}

/// Adds each family that no operation has, if a machine is set up for it and a setup starts from
/// it. Any other such family acts like none.
std::set<FamilyId> with_initial_setups(const std::set<FamilyId>& used, const Plant& plant) {
  std::set<FamilyId> families = used;
  for (const SetupRule& rule : plant.setups) {
    if ((!rule.to || used.contains(rule.to)) &&
        std::ranges::count(plant.machines, rule.from, &Machine::set_up_for) > 0)
      families.insert(rule.from);
  }
  return families;
}

std::string all_sections(const Scenario& scenario, const WrittenOrders& orders,
                         const Machine& shared = {}) {
  const std::set<FamilyId> families = with_initial_setups(orders.families, scenario.plant);
  Yaml general = general_settings(scenario);
  add_disturbances(shared, general);
  std::string text = general.document();
  text += yaml_section("holidays", holidays(scenario));
  text += yaml_section("stages", stages(scenario));
  text += yaml_section("machines", machines(scenario, families));
  text += yaml_section("products", products(scenario));
  text += yaml_section("setups", setups(scenario, families));
  text += yaml_section("transport", transport(scenario));
  text += yaml_section("policy", policy(scenario));
  text += yaml_section("network", network(scenario));
  text += yaml_section("database", database(scenario));
  text += yaml_section("hosts", hosts(scenario));
  text += orders.yaml;
  text += yaml_section("events", events(scenario, orders.cancellations));
  return text;
}

}  // namespace

std::string scenario_yaml(const Scenario& scenario) {
  return all_sections(scenario, write_orders(scenario));
}

std::string editable_scenario_yaml(Scenario scenario) {
  std::vector<Machine>& machines = scenario.plant.machines;
  Machine shared;
  share_if_equal(machines, &Machine::variation, std::identity(), shared);
  share_if_equal(
      machines, &Machine::rework,
      [](const Rework& each) { return std::pair(each.chance, each.share); }, shared);
  const bool is_empty = scenario.orders.empty() && !scenario.arrivals;
  return all_sections(scenario, is_empty ? write_no_orders(scenario) : write_orders(scenario),
                      shared);
}

std::string plant_yaml(const Scenario& scenario) {
  WrittenOrders none;
  for (std::size_t i = 0; i < scenario.names.families.size(); ++i) none.families.emplace(i);
  return all_sections(scenario, none);
}

}  // namespace takt
