#include "study/import/log_scenario.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/scenario/load.h"
#include "formats/values.h"
#include "formats/yaml_writer.h"
#include "formats/zone.h"
#include "shop/check.h"
#include "shop/text.h"

namespace takt {
namespace {

Yaml stages_yaml(const ProductionLog& log) {
  std::map<std::string, std::set<std::string>> stages;
  for (const ProductionLog::Order& order : log.orders) {
    for (const ProductionLog::Operation& operation : order.operations)
      stages[operation.stage].insert(operation.machine);
  }
  Yaml map = Yaml::map(Yaml::Layout::block);
  for (const auto& [stage, names] : stages) {
    // Machines are sorted as they are written, quotes included. Their order breaks ties in a run.
    std::vector<std::string> machines(names.begin(), names.end());
    std::ranges::sort(machines, {}, [](const std::string& name) { return Yaml(name).text(); });
    map.add(stage, Yaml::list_of(machines));
  }
  return map;
}

Yaml route_yaml(const ProductionLog::Order& order, bool keeps_machines) {
  Yaml route = Yaml::list(Yaml::Layout::block);
  for (const ProductionLog::Operation& operation : order.operations) {
    Duration worked;
    for (const Interval& period : operation.periods) worked += period.length();
    Yaml step = Yaml::map();
    step.add("stage", operation.stage)
        .add("time", format_duration(worked.scaled(1 / order.quantity), TimeUnit::minute));
    if (keeps_machines) step.add("machines", Yaml::list().add(operation.machine));
    route.add(std::move(step));
  }
  return route;
}

/// Makes one product for each distinct route, with its times, that the log shows for a product
/// name.
class Catalogue {
 public:
  Catalogue() { yaml_.set_comment("times are minutes per piece"); }

  std::string name_of(const ProductionLog::Order& order, const Yaml& route) {
    const std::string product = order.product.empty() ? "product" : order.product;
    const auto [known, is_new] = names_.try_emplace({product, route.text()}, product);
    std::string& name = known->second;
    if (!is_new) return name;
    while (!taken_.insert(name).second)
      name = fmt::format("{} ({})", product, ++variants_[product] + 1);
    yaml_.add(name, Yaml::map(Yaml::Layout::block).add("route", route));
    return name;
  }

  Yaml take_yaml() { return std::move(yaml_); }
  bool has_variants() const { return !variants_.empty(); }

 private:
  std::map<std::pair<std::string, std::string>, std::string> names_;
  std::set<std::string> taken_;
  std::map<std::string, int> variants_;
  Yaml yaml_ = Yaml::map(Yaml::Layout::block);
};

/// Adds a note if operations overlap the previous one of their order, or of their machine.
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
      machines[operation.machine].push_back(spans.emplace_back(operation.span()));
    of_orders += count(spans);
  }
  for (auto& [machine, spans] : machines) of_machines += count(spans);
  if (of_orders + of_machines == 0) return;
  log.notes.push_back(fmt::format(
      "assumed: operations run one at a time, although {} operations overlap another of their "
      "order, and {} another on their machine",
      of_orders, of_machines));
}

}  // namespace

std::string scenario_of_log(ProductionLog& log, const std::string& name, bool keeps_machines) {
  TAKT_CHECK(!log.orders.empty(), "a production log has at least one order");
  // The scenario's start must be unambiguous, so it moves back out of an hour that the clocks
  // repeat.
  Duration start = wall_clock_at(log.orders.front().span().from.since_zero(), log.time_zone);
  while (!utc_at(start, log.time_zone).is_unique) start -= kHour;
  const Scenario calendar{.start = start, .time_zone = log.time_zone};
  const auto date = [&](Time utc) {
    return format_instant(utc - utc_at(start, log.time_zone).utc, calendar);
  };

  Catalogue catalogue;
  YamlListWriter orders("orders");
  for (const ProductionLog::Order& order : log.orders) {
    Yaml row = Yaml::map();
    row.add("id", order.id)
        .add("product", catalogue.name_of(order, route_yaml(order, keeps_machines)))
        .add("arrival", date(order.span().from));
    if (order.due) row.add("due", date(*order.due));
    if (order.quantity > 1) row.add("quantity", order.quantity);
    orders.add(row);
  }

  log.notes.emplace_back(
      "assumed: an order arrives at its first start, and machines are always on shift");
  if (!keeps_machines)
    log.notes.emplace_back(
        "assumed: any machine that has done an activity can do it as quickly; --keep-machines "
        "forbids that");
  if (catalogue.has_variants())
    log.notes.emplace_back(
        "assumed: where a product's orders differ in route or times, each variant is a separate "
        "product, "
        "numbered in brackets");
  if (const auto undated =
          std::ranges::count_if(log.orders, [](const auto& order) { return !order.due; });
      undated > 0)
    log.notes.push_back(fmt::format(
        "assumed: {} orders have no due date, and are wanted as soon as possible", undated));
  note_overlaps(log);

  Yaml general_settings = Yaml::map(Yaml::Layout::block);
  general_settings.set_comment("Made by takt import.");
  general_settings.add("format", kScenarioFormat).add("name", is_name(name) ? name : "shop");
  general_settings.add("start", Yaml::date(start));
  if (!log.time_zone.empty()) general_settings.add("time_zone", log.time_zone);
  return general_settings.document() + yaml_section("stages", stages_yaml(log)) +
         yaml_section("products", catalogue.take_yaml()) + orders.section();
}

}  // namespace takt
