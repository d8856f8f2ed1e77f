#include "study/import/log_scenario.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "formats/dates.h"
#include "formats/scenario/load.h"
#include "formats/values.h"
#include "formats/yaml_writer.h"
#include "report/readable.h"
#include "shop/text.h"

namespace takt {
namespace {

std::string in_minutes(Duration length) {
  return format_duration(length, TimeUnit::minute);
}

Yaml stages_yaml(const PlantModel& model) {
  std::map<std::string_view, std::set<std::string_view>> stages;
  for (const PlantModel::Step& step : model.steps)
    stages[model.stages[step.stage].name].insert(model.machines[step.machine].name);
  Yaml map = Yaml::map(Yaml::Layout::block);
  for (const auto& [stage, names] : stages) {
    // Machines are sorted as they are written, quotes included. Their order breaks ties in a run.
    std::vector<std::string> machines(names.begin(), names.end());
    std::ranges::sort(machines, {}, [](const std::string& name) { return Yaml(name).text(); });
    map.add(stage, Yaml::list_of(machines));
  }
  return map;
}

std::string calendar_sections(const PlantModel& model) {
  std::map<std::string_view, const PlantModel::Machine*> with_shifts;
  for (const PlantModel::Machine& machine : model.machines) {
    if (!machine.shifts.empty() && !machine.steps.empty()) with_shifts[machine.name] = &machine;
  }
  Yaml machines = Yaml::map(Yaml::Layout::block);
  for (const auto& [name, machine] : with_shifts)
    machines.add(name, Yaml::map().add("shifts", Yaml::list_of(machine->shifts)));
  Yaml holidays = Yaml::list(Yaml::Layout::block);
  for (const Duration day : model.holidays) holidays.add(format_date(Date{day}));
  return yaml_section("machines", std::move(machines)) +
         yaml_section("holidays", std::move(holidays));
}

std::string wait_sections(const PlantModel& model) {
  Yaml setups = Yaml::list(Yaml::Layout::block);
  for (const PlantModel::Stage& stage : model.stages) {
    if (stage.setup > Duration())
      setups.add(Yaml::map().add("stage", stage.name).add("time", in_minutes(stage.setup)));
  }
  Yaml transport = Yaml::list(Yaml::Layout::block);
  for (const auto& [stages, wait] : model.waits) {
    transport.add(Yaml::map()
                      .add("from", model.stages[stages.first].name)
                      .add("to", model.stages[stages.second].name)
                      .add("time", in_minutes(wait)));
  }
  return yaml_section("setups", std::move(setups)) +
         yaml_section("transport", std::move(transport));
}

class RouteWriter {
 public:
  RouteWriter(const PlantModel& model, bool keeps_machines) : model_(&model) {
    if (!keeps_machines) return;
    for (const PlantModel::Step& step : model.steps) {
      const PlantModel::Machine& machine = model.machines[step.machine];
      kept_[{step.stage, machine.named}].insert(machine.name);
    }
  }

  Yaml route(std::span<const PlantModel::Step> steps) const {
    Yaml route = Yaml::list(Yaml::Layout::block);
    for (const PlantModel::Step& step : steps) {
      const PlantModel::Stage& stage = model_->stages[step.stage];
      Yaml row = Yaml::map();
      row.add("stage", stage.name)
          .add("time", in_minutes(step.work.scaled(1 / step.order->quantity)));
      if (const auto kept = kept_.find({step.stage, model_->machines[step.machine].named});
          kept != kept_.end())
        row.add("machines", Yaml::list_of(kept->second));
      if (const auto family = stage.families.find(step.order->product);
          family != stage.families.end())
        row.add("family", family->second);
      route.add(std::move(row));
    }
    return route;
  }

 private:
  const PlantModel* model_;
  /// The machines that stand for each name in the log, by stage and `Machine::named`.
  std::map<std::pair<std::size_t, std::size_t>, std::set<std::string>> kept_;
};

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

/// Orders that are still open at the end of a log are its last ones, and of those that arrived with
/// them only the quick ones have finished. So a run measures the orders before the first open one,
/// if they are at least half.
std::optional<std::size_t> last_measured_order(const ProductionLog& log, const PlantModel& model) {
  Time first_open = kNever;
  for (const ProductionLog::Order& order : log.orders) {
    if (order.is_open) first_open = std::min(first_open, model.arrival_of(order));
  }
  const auto before = static_cast<std::size_t>(std::ranges::count_if(
      log.orders, [&](const auto& order) { return model.arrival_of(order) < first_open; }));
  if (before == log.orders.size() || before * 2 < log.orders.size()) return std::nullopt;
  return before;
}

void note_assumptions(const ProductionLog& log, PlantModel& model, bool keeps_machines,
                      bool has_variants) {
  if (std::ranges::any_of(log.orders, [](const auto& order) { return !order.arrival; }))
    model.notes.emplace_back("assumed: an order arrives at its first start");
  if (!keeps_machines)
    model.notes.emplace_back(
        "assumed: any machine that has done an activity can do it as quickly; --keep-machines "
        "forbids that");
  if (has_variants)
    model.notes.emplace_back(
        "assumed: where a product's orders differ in route or times, each variant is a separate "
        "product, numbered in brackets");
  if (const auto undated =
          std::ranges::count_if(log.orders, [](const auto& order) { return !order.due; });
      undated > 0)
    model.notes.push_back(fmt::format(
        "assumed: {} orders have no due date, and are wanted as soon as possible", undated));
}

}  // namespace

std::string scenario_of_log(const ProductionLog& log, PlantModel& model, const std::string& name,
                            bool keeps_machines) {
  const Scenario calendar{.start = model.start, .time_zone = model.time_zone};
  const RouteWriter routes(model, keeps_machines);
  Catalogue catalogue;
  YamlListWriter orders("orders");
  std::span<const PlantModel::Step> steps = model.steps;
  for (const ProductionLog::Order& order : log.orders) {
    Yaml row = Yaml::map();
    row.add("id", order.id)
        .add("product",
             catalogue.name_of(order, routes.route(steps.first(order.operations.size()))))
        .add("arrival", format_instant(model.arrival_of(order), calendar));
    if (order.due) row.add("due", format_instant(model.time_of(*order.due), calendar));
    if (order.quantity != 1) row.add("quantity", order.quantity);
    orders.add(row);
    steps = steps.subspan(order.operations.size());
  }
  note_assumptions(log, model, keeps_machines, catalogue.has_variants());

  Yaml general_settings = Yaml::map(Yaml::Layout::block);
  general_settings.set_comment("Made by takt import.");
  general_settings.add("format", kScenarioFormat).add("name", is_name(name) ? name : "shop");
  general_settings.add("start", Yaml::date(model.start));
  if (!log.time_zone.empty()) general_settings.add("time_zone", log.time_zone);
  if (const auto last = last_measured_order(log, model)) {
    general_settings.add("measured_orders", Yaml::list().add(1).add(*last));
    model.notes.push_back(
        fmt::format("a run measures only the {} that arrived before the first open one",
                    count_with_noun(static_cast<std::int64_t>(*last), "order")));
  }
  return general_settings.document() + yaml_section("stages", stages_yaml(model)) +
         calendar_sections(model) + wait_sections(model) +
         yaml_section("products", catalogue.take_yaml()) + orders.section();
}

}  // namespace takt
