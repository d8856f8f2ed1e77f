#include "embed/running_objective.h"

#include <algorithm>
#include <array>
#include <utility>

#include "shop/order_stream.h"

namespace takt::embed {

struct RunningObjective::Kind {
  std::string_view name;
  bool needs_due_date;
  /// What an order has cost by the time `end`. It is null for the makespan, which is no mean.
  double (*cost)(const Order& order, Time end, Duration unit);
  bool charges_earliness = false;
};

namespace {

double tardiness(const Order& order, Time end, Duration unit) {
  return std::max(end - order.due, Duration()) / unit;
}

double weighted_tardiness(const Order& order, Time end, Duration unit) {
  return tardiness(order, end, unit) * order.terms.late_cost;
}

constexpr auto kObjectives = std::to_array<RunningObjective::Kind>({
    {"mean_tardiness", true, tardiness},
    {"mean_weighted_tardiness", true, weighted_tardiness},
    {"percent_tardy", true,
     [](const Order& order, Time end, Duration) { return end > order.due ? 100.0 : 0.0; }},
    {"mean_cost", false, weighted_tardiness, true},
    {"mean_flow_time", false,
     [](const Order& order, Time end, Duration unit) { return (end - order.arrival) / unit; }},
    {"makespan", false, nullptr},
});

}  // namespace

RunningObjective::RunningObjective(const std::string& name, const Scenario& scenario)
    : kind_(&row_named(kObjectives, name, {name, {}, {"objective"}}, "objective")),
      unit_(length_of(scenario.unit)),
      warm_up_(scenario.warm_up),
      measured_(scenario.measured_orders),
      expected_(OrderStream(scenario).size().value_or(0)) {}

void RunningObjective::open(std::shared_ptr<const Order> order) {
  const std::int64_t position = ++arrived_;
  if (position < measured_.first || measured_.last < position ||
      (kind_->needs_due_date && order->due == kNever)) {
    ++left_out_;
  } else if (kind_->cost != nullptr) {
    open_.emplace(position - 1, std::move(order));
  }
}

void RunningObjective::close(std::uint64_t number, bool is_cancelled, Time now) {
  const auto entry = open_.extract(number);
  if (!entry) return;
  if (is_cancelled || now < warm_up_) {
    ++left_out_;
    return;
  }
  const Order& order = *entry.mapped();
  closed_cost_ += kind_->cost(order, now, unit_);
  if (kind_->charges_earliness && order.due != kNever)
    closed_cost_ += std::max(order.due - now, Duration()) / unit_ * order.terms.early_cost;
}

double RunningObjective::value(Time now) const {
  if (kind_->cost == nullptr) return now.since_zero() / unit_;
  if (now < warm_up_) return 0;
  double cost = closed_cost_;
  for (const auto& [number, order] : open_) cost += kind_->cost(*order, now, unit_);
  const std::int64_t orders = std::max(expected_, arrived_) - left_out_;
  return orders > 0 ? cost / static_cast<double>(orders) : 0;
}

}  // namespace takt::embed
