#include "study/scenario_goals.h"

#include <algorithm>

#include "coordinator/settings/house_rules.h"
#include "shop/order_stream.h"
#include "study/scenario_document.h"

namespace takt {
namespace {

constexpr int kOrdersSampled = 10'000;
constexpr double kDefaultService = 0.98;

bool mentions_early_cost(const DocumentNode& node) {
  return (node.key == "early_cost" && node.is_scalar() && node.value != "0") ||
         std::ranges::any_of(node.children, mentions_early_cost);
}

/// Whether the file writes an early cost, or names the generator whose paper has one.
bool states_early_cost(const std::string& bytes, const std::string& path,
                       const std::vector<Override>& overrides) {
  const DocumentNode document = scenario_document(bytes, path, overrides);
  const DocumentNode* shop = document.find("generate");
  if (shop != nullptr && shop->is_map()) shop = shop->find("shop");
  if (shop != nullptr && shop->value == "flow-shop") return true;
  return mentions_early_cost(document);
}

std::vector<Measure> measures_named(const std::vector<const char*>& names) {
  std::vector<Measure> measures;
  measures.reserve(names.size());
  for (const char* name : names) measures.emplace_back(name, SourceLocation());
  return measures;
}

}  // namespace

ScenarioGoals::ScenarioGoals(const Scenario& scenario, const std::string& bytes,
                             const std::string& path, const std::vector<Override>& overrides)
    : goal_(scenario.policy.goal), service_(scenario.policy.service.value_or(kDefaultService)) {
  if (goal_of(scenario.policy) == Goal::just_in_time) goal_ = Goal::just_in_time;
  OrderStream stream(scenario, OrderStream::Times::as_written);
  std::optional<Order> order;
  std::optional<double> late_cost;
  for (int i = 0; i < kOrdersSampled && (order = stream.next()); ++i) {
    arrive_over_time_ |= order->arrival > Time();
    if (order->due == kNever) continue;
    has_due_dates_ = true;
    has_early_costs_ |= order->terms.early_cost > 0;
    charges_earliness_ |= order->terms.early_cost > 0 && order->terms.early_cost != 1;
    has_own_costs_ |=
        order->terms.early_cost != 1 || order->terms.late_cost != 1 || order->terms.reject_cost > 0;
    late_costs_differ_ |= order->terms.late_cost != late_cost.value_or(order->terms.late_cost);
    late_cost = order->terms.late_cost;
  }
  if (has_early_costs_ && !charges_earliness_)
    charges_earliness_ = states_early_cost(bytes, path, overrides);
}

Ranking ScenarioGoals::ranking() const {
  if (!ranks_by_goal()) return Ranking::by(fitness());
  return goal_ == Goal::just_in_time ? Ranking::just_in_time(service_) : Ranking::on_time();
}

std::vector<Measure> ScenarioGoals::shown_measures() const {
  if (!has_due_dates_) {
    return measures_named({arrive_over_time_ ? "mean_flow_time" : "makespan",
                           arrive_over_time_ ? "max_flow_time" : "mean_flow_time", "mean_wip"});
  }
  std::vector<const char*> names{"percent_on_time"};
  if (!ranks_by_goal()) {
    names.push_back(has_own_costs_ ? "mean_cost" : "mean_et");
  } else if (goal_ == Goal::just_in_time) {
    names.push_back("mean_earliness");
  } else if (late_costs_differ_) {
    names.insert(names.end(), {"weighted_percent_tardy", "mean_weighted_tardiness"});
  } else {
    names.push_back("mean_tardiness");
  }
  names.insert(names.end(), {"mean_flow_time", "mean_wip"});
  return measures_named(names);
}

Measure ScenarioGoals::fitness() const {
  if (!has_due_dates_) return measure_without_goal();
  if (!ranks_by_goal()) return {has_own_costs_ ? "mean_cost" : "mean_et", {}};
  return {late_costs_differ_ ? "0.2*mean_flow_time + 0.8*mean_weighted_tardiness"
                             : "0.2*mean_flow_time + 0.8*mean_tardiness",
          {}};
}

Measure ScenarioGoals::measure_without_goal() const {
  if (has_due_dates_)
    return {has_early_costs_ ? "mean_et" : "0.2*mean_flow_time + 0.8*mean_tardiness", {}};
  return {arrive_over_time_ ? "mean_flow_time" : "makespan", {}};
}

}  // namespace takt
