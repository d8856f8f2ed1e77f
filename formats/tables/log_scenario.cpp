#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/scenario/load.h"
#include "formats/scenario/yaml_text.h"
#include "formats/tables/production_log.h"
#include "formats/values.h"
#include "formats/zone.h"
#include "shop/text.h"

namespace takt {
namespace {

/// The kind of work, without a machine's name after it: "Turning - Lathe 1" is "Turning".
std::string stage_of(const ProductionLog::Operation& operation) {
  std::string stage = operation.activity;
  for (const std::string_view dash : {" - ", " – "}) {
    const std::size_t at = stage.rfind(dash);
    if (at != std::string::npos &&
        operation.machine.find(stage.substr(at + dash.size())) != std::string::npos)
      stage = std::string(trim(stage.substr(0, at)));
  }
  std::ranges::replace(stage, '/',
                       '-');  // it names operations, in whose names a slash means a part
  return stage;
}

std::string stages_yaml(const ProductionLog& log) {
  std::map<std::string, std::set<std::string>> stages;
  for (const ProductionLog::Order& order : log.orders) {
    for (const ProductionLog::Operation& operation : order.operations)
      stages[stage_of(operation)].insert(yaml_scalar(operation.machine));
  }
  std::string yaml = "\nstages:\n";
  for (const auto& [stage, machines] : stages)
    yaml += fmt::format("  {}: {}\n", yaml_scalar(stage),
                        yaml_list({machines.begin(), machines.end()}));
  return yaml;
}

std::string route_yaml(const ProductionLog::Order& order, bool keeps_machines) {
  std::string yaml = "    route:\n";
  for (const ProductionLog::Operation& operation : order.operations) {
    YamlMap step;
    step.add("stage", stage_of(operation))
        .add("time",
             format_duration(operation.worked.scaled(1 / static_cast<double>(order.quantity)),
                             TimeUnit::minute));
    if (keeps_machines) step.add_yaml("machines", yaml_list({yaml_scalar(operation.machine)}));
    yaml += "      - " + step.text() + "\n";
  }
  return yaml;
}

/// A product for each way in which one was really made.
class Catalogue {
 public:
  std::string name_of(const ProductionLog::Order& order, const std::string& route) {
    const std::string product = order.product.empty() ? "product" : order.product;
    const auto [known, is_new] = names_.try_emplace({product, route}, product);
    std::string& name = known->second;
    if (!is_new) return name;
    while (!taken_.insert(name).second)
      name = fmt::format("{} ({})", product, ++variants_[product] + 1);
    yaml_ += fmt::format("  {}:\n{}", yaml_scalar(name), route);
    return name;
  }

  const std::string& yaml() const { return yaml_; }
  bool has_variants() const { return !variants_.empty(); }

 private:
  std::map<std::pair<std::string, std::string>, std::string> names_;
  std::set<std::string> taken_;
  std::map<std::string, int> variants_;
  std::string yaml_ = "\nproducts: # times are minutes a piece\n";
};

/// Operations that began before the last of their order, or of their machine, had ended.
void note_overlaps(ProductionLog& log) {
  const auto count = [](std::vector<Interval>& spans) {
    std::ranges::sort(spans, {}, &Interval::from);
    std::size_t overlaps = 0;
    for (std::size_t i = 1; i < spans.size(); ++i)
      overlaps += spans[i].from < spans[i - 1].to ? 1 : 0;
    return overlaps;
  };
  std::size_t of_orders = 0;
  std::size_t of_machines = 0;
  std::map<std::string, std::vector<Interval>> machines;
  for (const ProductionLog::Order& order : log.orders) {
    std::vector<Interval> spans;
    for (const ProductionLog::Operation& operation : order.operations)
      machines[operation.machine].push_back(spans.emplace_back(operation.span));
    of_orders += count(spans);
  }
  for (auto& [machine, spans] : machines) of_machines += count(spans);
  if (of_orders + of_machines == 0) return;
  log.notes.push_back(
      fmt::format("assumed: work goes in turn, though {} operations overlap another of their "
                  "order, and {} another on their machine",
                  of_orders, of_machines));
}

}  // namespace

std::string scenario_of_log(ProductionLog& log, const std::string& name, bool keeps_machines) {
  // An hour that the clocks repeat could not be the start.
  Duration start = wall_clock_at(log.orders.front().span().from.since_zero(), log.time_zone);
  while (!utc_at(start, log.time_zone).is_unique) start -= kHour;
  const Scenario calendar{.start = start, .time_zone = log.time_zone};
  const auto date = [&](Time utc) {
    return format_instant(utc - utc_at(start, log.time_zone).utc, calendar);
  };

  Catalogue catalogue;
  std::string orders = "\norders:\n";
  for (const ProductionLog::Order& order : log.orders) {
    YamlMap row;
    row.add("id", order.id)
        .add("product", catalogue.name_of(order, route_yaml(order, keeps_machines)))
        .add("arrival", date(order.span().from));
    if (order.due) row.add("due", date(*order.due));
    if (order.quantity > 1) row.add("quantity", std::to_string(order.quantity));
    orders += "  - " + row.text() + "\n";
  }

  log.notes.emplace_back(
      "assumed: an order arrives at its first start, and machines are always on shift");
  if (!keeps_machines)
    log.notes.emplace_back(
        "assumed: any machine that has done an activity can do it as quickly; --keep-machines "
        "forbids that");
  if (catalogue.has_variants())
    log.notes.emplace_back(
        "assumed: where a product's orders differ in route or times, each way is a product, "
        "numbered in brackets");
  if (const auto undated =
          std::ranges::count_if(log.orders, [](const auto& order) { return !order.due; });
      undated > 0)
    log.notes.push_back(fmt::format(
        "assumed: {} orders have no due date, and are wanted as soon as may be", undated));
  note_overlaps(log);

  std::string yaml =
      fmt::format("# Made by takt import.\nformat: {}\nname: {}\nstart: {}\n", kScenarioFormat,
                  yaml_scalar(is_name(name) ? name : "shop"), format_date(start));
  if (!log.time_zone.empty()) yaml += "time_zone: " + yaml_scalar(log.time_zone) + "\n";
  return yaml + stages_yaml(log) + catalogue.yaml() + orders;
}

}  // namespace takt
