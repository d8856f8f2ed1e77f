#include "shop/order_stream.h"

#include <algorithm>
#include <cmath>

namespace takt {
namespace {

std::shared_ptr<const Product> draw_product(const std::vector<Arrivals::Share>& mix,
                                            Random random) {
  double total = 0;
  for (const auto& share : mix) total += share.weight;
  double point = random.fraction() * total;
  for (const auto& share : mix) {
    point -= share.weight;
    if (point < 0) return share.product;
  }
  return mix.back().product;
}

Time draw_due(const Arrivals& arrivals, Order order, std::uint64_t seed, Random random) {
  double allowance = arrivals.allowance ? arrivals.allowance->draw(random) : 0;
  if (arrivals.work_factor) {
    order.draw_times(seed);
    allowance += arrivals.work_factor->draw(random) * order.product->critical_work().real();
  }
  return order.arrival + Duration::nearest(std::min(allowance, kLongestTime.real()));
}

}  // namespace

OrderStream::OrderStream(const Scenario& scenario, Times times)
    : scenario_(&scenario), times_(times), gaps_(Random(scenario.seed).of("arrivals")) {
  for (const Order& order : scenario.orders) {
    if (order.arrival <= scenario.until) listed_.push_back(&order);
  }
  std::ranges::stable_sort(listed_, {}, &Order::arrival);
}

std::optional<std::int64_t> OrderStream::size() const {
  if (scenario_->arrivals) return scenario_->arrivals->count;
  return std::ssize(listed_);
}

std::optional<Order> OrderStream::next() {
  if (taken_ == size()) return std::nullopt;
  std::optional<Order> order = scenario_->arrivals ? draw(*scenario_->arrivals) : *listed_[taken_];
  if (!order) return order;
  ++taken_;
  const auto scripted = scenario_->cancellations.find(order->id);
  if (scripted != scenario_->cancellations.end()) {
    order->cancel_at = std::min(order->cancel_at, scripted->second);
  }
  if (times_ == Times::drawn) order->draw_times(scenario_->seed);
  return order;
}

std::optional<Order> OrderStream::draw(const Arrivals& arrivals) {
  const Time end = std::min({arrivals.until, scenario_->until, Time(kLongestTime)});
  const bool changed = arrivals.change && taken_ >= arrivals.change->after;
  if (last_arrival_ <= end) {
    last_arrival_ += (changed ? arrivals.change->every : arrivals.every).draw_time(gaps_);
  }
  if (last_arrival_ > end) return std::nullopt;

  Order order{.id = std::to_string(taken_ + 1), .arrival = last_arrival_, .terms = arrivals.terms};
  const Random order_random = Random(scenario_->seed).of("order").of(taken_);
  Random product = order_random.of("product");
  if (arrivals.compose) {
    arrivals.compose(order, product);
  } else {
    order.product = draw_product(arrivals.mix, product);
  }
  Random quantity = order_random.of("quantity");
  const double drawn = arrivals.quantity.draw(quantity);
  order.terms.quantity =
      Quantity::nearest(arrivals.quantity.is_fixed() ? drawn : std::max(std::round(drawn), 1.0));
  if (arrivals.allowance || arrivals.work_factor) {
    order.due = draw_due(arrivals, order, scenario_->seed, order_random.of("due"));
  }
  if (order.due != kNever && order_random.of("rush").chance(arrivals.rush_chance)) {
    order.due = order.arrival + (order.due - order.arrival).scaled(arrivals.rush_keeps);
  }
  Random cancel = order_random.of("cancel");
  if (cancel.chance(arrivals.cancel_chance)) {
    order.cancel_at = order.arrival + arrivals.cancel_after.draw_time(cancel);
  }
  return order;
}

}  // namespace takt
