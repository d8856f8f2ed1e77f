#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>

#include "formats/scenario/closures.h"
#include "formats/scenario/sections.h"
#include "formats/scenario/shifts.h"
#include "formats/values.h"
#include "formats/zone.h"
#include "shop/text.h"

namespace takt {
namespace {

bool lists_every_machine(const DocumentNode& machines, const DocumentNode& stages) {
  std::set<std::string_view> listed;
  for (const DocumentNode& machine : machines.entries()) listed.insert(machine.key);
  std::set<std::string_view> used;
  for (const DocumentNode& stage : stages.entries()) {
    for (const DocumentNode& machine : stage.items()) used.insert(machine.text());
  }
  return listed == used;
}

Stage read_stage(const DocumentNode& node, Names& names) {
  Stage stage;
  std::set<MachineId> seen;
  for (const DocumentNode& item : node.items()) {
    stage.machines.push_back(names.machines.intern(read_name(item)));
    if (seen.insert(stage.machines.back()).second) continue;
    throw item.error(fmt::format("stage {} lists machine {} twice; remove one", quote(node.key),
                                 quote(item.value)));
  }
  if (stage.machines.empty()) {
    throw node.error(fmt::format("stage {} has no machines; list at least one", quote(node.key)));
  }
  return stage;
}

Distribution read_variation(const DocumentNode& node) {
  if (node.text().find('(') != std::string::npos) return read_factor(node);
  const double deviation = read_number(node, kMaxShare);
  if (deviation == 0) return Distribution::fixed(1.0);
  return {Distribution::Shape::lognormal, {1, deviation}};
}

void read_rework(const DocumentNode& node, Rework& rework) {
  if (node.is_scalar()) {
    rework.chance = read_chance(node);
    return;
  }
  const Fields fields(node, "rework", {"chance", "share"});
  if (const DocumentNode* chance = fields.find("chance")) rework.chance = read_chance(*chance);
  if (const DocumentNode* share = fields.find("share"))
    rework.share = read_number(*share, kMaxShare);
}

/// Reads the keys that may be set both for the whole shop and for one machine.
void read_disturbances(const Fields& fields, Machine& machine) {
  if (const DocumentNode* node = fields.find("variation"))
    machine.variation = read_variation(*node);
  if (const DocumentNode* node = fields.find("rework")) read_rework(*node, machine.rework);
}

Failures read_failures(const DocumentNode& node, const Scenario& scenario) {
  const Fields fields(node, "failures", {"uptime", "repair"});
  const Failures failures{read_random_time(fields["uptime"], scenario),
                          read_random_time(fields["repair"], scenario)};
  if (failures.uptime.mean() == 0) throw fields["uptime"].bad_value("write a time above 0");
  return failures;
}

Worker read_worker(const DocumentNode& node, Worker worker) {
  const Fields fields(node, "a worker", {"fatigue", "recovery", "difficulty", "calibration"});
  if (const DocumentNode* value = fields.find("fatigue")) worker.fatigue = read_number(*value);
  if (const DocumentNode* value = fields.find("recovery")) worker.recovery = read_number(*value);
  if (const DocumentNode* value = fields.find("difficulty"))
    worker.difficulty = read_number(*value);
  if (const DocumentNode* value = fields.find("calibration"))
    worker.calibration = read_number(*value);
  return worker;
}

double read_slowness(const DocumentNode& node) {
  constexpr double kMaxSlowness = 1000;
  const auto slowness = parse_number(node.text());
  if (slowness && *slowness >= 1 / kMaxSlowness && *slowness <= kMaxSlowness) return *slowness;
  throw node.bad_value(
      fmt::format("write a number from {} to {}, as 1.2 for a machine that takes 20% longer",
                  1 / kMaxSlowness, kMaxSlowness));
}

void read_machine(const DocumentNode& node, Scenario& scenario, Machine& machine) {
  const Fields fields(node, "a machine",
                      {"failures", "shifts", "worker", "variation", "rework", "controller",
                       "maintenance", "set_up_for", "slowness"});
  read_disturbances(fields, machine);
  if (const DocumentNode* family = fields.find("set_up_for"))
    machine.set_up_for = scenario.names.families.intern(read_name(*family));
  if (const DocumentNode* slowness = fields.find("slowness"))
    machine.slowness = read_slowness(*slowness);
  if (const DocumentNode* controller = fields.find("controller")) {
    machine.controller = read_rule_spec(*controller, "type", {});
    if (machine.controller.name.empty())
      throw controller->error("a controller needs 'type'; add it");
  }
  if (const DocumentNode* failures = fields.find("failures")) {
    machine.failures = read_failures(*failures, scenario);
  }
  if (const DocumentNode* worker = fields.find("worker")) {
    machine.worker = read_worker(*worker, machine.worker.value_or(Worker()));
  }
  if (const DocumentNode* maintenance = fields.find("maintenance")) {
    machine.maintenance = read_maintenance(*maintenance, scenario);
  }
  if (const DocumentNode* shifts = fields.find("shifts")) {
    if (!scenario.start) {
      throw shifts->error(
          "shifts need the date of time 0; add a line such as 'start: 2026-03-02 06:00'");
    }
    machine.shifts =
        Calendar(read_shifts(*shifts, *scenario.start),
                 clock_changes_after(*scenario.start, scenario.time_zone, scenario.start_fold));
  }
}

SetupRule read_setup(const DocumentNode& node, const Scenario& scenario) {
  const Fields fields(node, "a setup", {"stage", "machine", "from", "to", "time"});
  const Names& names = scenario.names;
  const SetupRule rule{read_id(fields.find("stage"), names.stages, "stage"),
                       read_id(fields.find("machine"), names.machines, "machine"),
                       read_id(fields.find("from"), names.families, "operation family"),
                       read_id(fields.find("to"), names.families, "operation family"),
                       read_random_time(fields["time"], scenario)};
  if (rule.stage && rule.machine) {
    position_in_stage(scenario, rule.stage, names.machines[rule.machine],
                      fields["machine"].location);
  }
  return rule;
}

Transport::Rule read_transport_rule(const DocumentNode& node, const Scenario& scenario) {
  if (node.is_scalar()) return {{}, {}, read_time(node, scenario)};
  const Fields fields(node, "a transport row", {"from", "to", "time"});
  return {read_id(fields.find("from"), scenario.names.stages, "stage"),
          read_id(fields.find("to"), scenario.names.stages, "stage"),
          read_time(fields["time"], scenario)};
}

/// Adds the rows of `node` to `rules`. Each replaces any generated rule with the same key.
template <typename Rule, typename Read, typename KeyOf>
void add_rows(const DocumentNode& node, const Scenario& scenario, std::vector<Rule>& rules,
              Read read, KeyOf key_of) {
  std::set<decltype(key_of(Rule()))> keys;
  std::vector<Rule> written;
  for (const DocumentNode& row : node.items()) {
    written.push_back(read(row, scenario));
    if (keys.insert(key_of(written.back())).second) continue;
    throw row.error(fmt::format("an earlier row of {} covers the same case; remove one", node.key));
  }
  std::erase_if(rules, [&](const Rule& rule) { return keys.contains(key_of(rule)); });
  rules.insert(rules.end(), written.begin(), written.end());
}

}  // namespace

void read_stages(const DocumentNode& stages, const DocumentNode* machines, Scenario& scenario) {
  if (!stages.is_map() || stages.children.empty()) {
    throw stages.bad_value("name each stage with its machines, as 'mill: [mill-1, mill-2]'");
  }
  if (machines != nullptr && lists_every_machine(*machines, stages)) {
    for (const DocumentNode& machine : machines->entries())
      scenario.names.machines.intern(machine.key);
  }
  for (const DocumentNode& stage : stages.entries()) {
    scenario.names.stages.intern(read_key(stage));
    scenario.plant.stages.push_back(read_stage(stage, scenario.names));
  }
  scenario.plant.machines.resize(scenario.names.machines.size());
}

void read_machines(const Fields& file, Scenario& scenario) {
  for (Machine& machine : scenario.plant.machines) read_disturbances(file, machine);
  const DocumentNode* machines = file.find("machines");
  if (machines == nullptr) return;
  for (const DocumentNode& entry : machines->entries()) {
    const MachineId id = id_named(scenario.names.machines, "machine", entry.key, entry.location);
    read_machine(entry, scenario, scenario.plant.machines[id.index()]);
  }
}

void read_setups(const DocumentNode& node, Scenario& scenario) {
  add_rows(node, scenario, scenario.plant.setups, read_setup, [](const SetupRule& rule) {
    return std::tuple(rule.stage, rule.machine, rule.from, rule.to);
  });
}

void check_initial_setups(const DocumentNode& machines, const Scenario& scenario,
                          std::size_t families_of_operations) {
  const auto& families = scenario.names.families;
  for (const DocumentNode& entry : machines.entries()) {
    const DocumentNode* node = entry.find("set_up_for");
    if (node == nullptr) continue;
    const FamilyId family = families.find(node->value);
    if (family.index() < families_of_operations ||
        std::ranges::count(scenario.plant.setups, family, &SetupRule::from) > 0)
      continue;
    std::vector<std::string> known = families.all();
    known.resize(families_of_operations);
    throw unknown_name(node->location, "operation family", node->value, known);
  }
}

void read_transport(const DocumentNode& node, Scenario& scenario) {
  add_rows(node, scenario, scenario.plant.transport.rules, read_transport_rule,
           [](const Transport::Rule& rule) { return std::tuple(rule.from, rule.to); });
}

}  // namespace takt
