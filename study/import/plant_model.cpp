#include "study/import/plant_model.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "formats/zone.h"
#include "report/readable.h"
#include "shop/check.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Finds the item with a name, or adds it.
template <typename Item>
class NameIndex {
 public:
  explicit NameIndex(std::vector<Item>& items) : items_(&items) {}

  std::size_t operator()(const std::string& name) {
    const auto [found, is_new] = indices_.try_emplace(name, items_->size());
    if (is_new) items_->push_back({name});
    return found->second;
  }

 private:
  std::vector<Item>* items_;
  std::unordered_map<std::string, std::size_t> indices_;
};

/// Activities of which one machine has hundreds describe single jobs, and not kinds of work.
bool has_descriptions_for_activities(const ProductionLog& log, PlantModel& model) {
  constexpr std::size_t kMaxStagesOfMachine = 200;
  std::unordered_map<std::string_view, std::set<std::string_view>> stages;
  for (const ProductionLog::Order& order : log.orders) {
    for (const ProductionLog::Operation& operation : order.operations) {
      std::set<std::string_view>& served = stages[operation.machine];
      served.insert(operation.stage);
      if (served.size() <= kMaxStagesOfMachine) continue;
      model.notes.push_back(fmt::format(
          "assumed: each machine is a stage, because {} has over {} different activities; to "
          "group the machines, name another column with --column activity=HEADING",
          quote(operation.machine), kMaxStagesOfMachine));
      return true;
    }
  }
  return false;
}

void set_time_zero(const ProductionLog& log, PlantModel& model) {
  Time first = kNever;
  for (const ProductionLog::Order& order : log.orders)
    first = std::min(first, order.arrival.value_or(order.span().from));
  // The scenario's start must be unambiguous, so it moves back out of an hour that the clocks
  // repeat.
  model.start = wall_clock_at(first.since_zero(), log.time_zone);
  while (!utc_at(model.start, log.time_zone).is_unique) model.start -= kHour;
  model.origin = Time(utc_at(model.start, log.time_zone).utc);
}

void add_steps(const ProductionLog& log, PlantModel& model) {
  const bool are_machines_stages = has_descriptions_for_activities(log, model);
  NameIndex stages(model.stages);
  NameIndex machines(model.machines);
  for (const ProductionLog::Order& order : log.orders) {
    for (const ProductionLog::Operation& operation : order.operations) {
      std::string stage = are_machines_stages ? operation.machine : operation.stage;
      std::ranges::replace(stage, '/', '-');
      const Interval span{model.time_of(operation.span().from), model.time_of(operation.span().to)};
      const std::size_t machine = machines(operation.machine);
      model.machines[machine].named = machine;
      model.machines[machine].steps.push_back(model.steps.size());
      model.steps.push_back({&order, &operation, stages(stage), machine, span});
      model.end = std::max(model.end, span.to);
    }
  }
  for (PlantModel::Machine& machine : model.machines) {
    std::ranges::stable_sort(machine.steps, {}, [&](std::size_t step) {
      return std::pair(model.steps[step].span.from, model.steps[step].span.to);
    });
  }
}

}  // namespace

PlantModel PlantModel::infer(const ProductionLog& log, const ImportOptions& options) {
  TAKT_CHECK(!log.orders.empty(), "a production log has at least one order");
  PlantModel model{.time_zone = log.time_zone};
  set_time_zero(log, model);
  add_steps(log, model);
  infer_calendars(model, options);
  infer_parallel_machines(model);
  if (options.infers_waits) infer_waits(model);
  return model;
}

std::string some_names(std::vector<std::string> names) {
  constexpr std::size_t kMaxShown = 4;
  std::ranges::sort(names);
  const std::size_t shown = names.size() <= kMaxShown ? names.size() : kMaxShown - 1;
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) {
    if (i > 0) text += i + 1 == names.size() ? " and " : ", ";
    text += quote(names[i]);
  }
  return shown == names.size() ? text : fmt::format("{} and {} more", text, names.size() - shown);
}

std::string minutes_or_hours(Duration length) {
  return length < kHour * 2 ? rounded(length / kMinute) + " min" : rounded(length / kHour) + " h";
}

}  // namespace takt
