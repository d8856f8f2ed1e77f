#include "study/resample.h"

#include <algorithm>
#include <span>
#include <tuple>

namespace takt {
namespace {

/// Moves the order with all its dates.
void move_order(Order& order, Time arrival) {
  const auto moved = [shift = arrival - order.arrival](Time time) {
    return time == kNever ? time : std::min(time + shift, Time(kLongestTime));
  };
  order.due = moved(order.due);
  order.cancel_at = moved(order.cancel_at);
  if (order.release) order.release = moved(*order.release);
  order.arrival = arrival;
}

/// The orders that a sample replaces, in order of arrival, and what is drawn in their place.
struct OrderPool {
  explicit OrderPool(const Scenario& scenario) {
    for (std::size_t i = 0; i < scenario.orders.size(); ++i) {
      const Order& order = scenario.orders[i];
      if (order.done.empty() && order.running.empty() && order.arrival <= scenario.until)
        positions.push_back(i);
    }
    std::ranges::stable_sort(positions, {},
                             [&](std::size_t i) { return scenario.orders[i].arrival; });
    for (const std::size_t position : positions) {
      Order order = scenario.orders[position];
      if (const auto event = scenario.cancellations.find(order.id);
          event != scenario.cancellations.end())
        order.cancel_at = std::min(order.cancel_at, event->second);
      if (!orders.empty() && order.arrival > orders.front().arrival)
        gaps.push_back(order.arrival - orders.back().arrival);
      orders.push_back(std::move(order));
    }
  }

  /// The number of orders that arrive at the first instant.
  std::size_t opening() const { return orders.size() - gaps.size(); }
  /// The orders from which the one with this index is drawn.
  std::span<const Order> peers_of(std::size_t index) const {
    const std::span<const Order> all(orders);
    if (opening() == 1) return all;
    return index < opening() ? all.first(opening()) : all.subspan(opening());
  }

  std::vector<std::size_t> positions;  ///< Of each order in the scenario's list.
  std::vector<Order> orders;
  std::vector<Duration> gaps;  ///< Before each order that arrives after the first instant.
};

bool are_alike(const Order& order, Order other) {
  move_order(other, order.arrival);
  const auto contents = [](const Order& of) {
    return std::tie(of.product, of.terms.quantity, of.due, of.cancel_at, of.release);
  };
  return contents(order) == contents(other) &&
         std::ranges::all_of(kCostFields, [&](const CostField& cost) {
           return order.terms.*cost.value == other.terms.*cost.value;
         });
}

template <typename Items>
const auto& draw_item(const Items& items, Random& random) {
  return items[random.integer(0, static_cast<int>(items.size()) - 1)];
}

}  // namespace

void resample_orders(Scenario& scenario) {
  const OrderPool pool(scenario);
  Random random = Random(scenario.seed).of("resample");
  Time arrival;
  for (std::size_t i = 0; i < pool.orders.size(); ++i) {
    arrival = i < pool.opening()
                  ? pool.orders[i].arrival
                  : std::min(arrival + draw_item(pool.gaps, random), Time(kLongestTime));
    Order& order = scenario.orders[pool.positions[i]];
    order = draw_item(pool.peers_of(i), random);
    order.id = pool.orders[i].id;
    move_order(order, arrival);
    scenario.cancellations.erase(order.id);
  }
}

bool can_resample(const Scenario& scenario) {
  const OrderPool pool(scenario);
  for (std::size_t i = 0; i < pool.orders.size(); ++i) {
    if (!are_alike(pool.peers_of(i).front(), pool.orders[i])) return true;
  }
  return std::ranges::adjacent_find(pool.gaps, std::not_equal_to()) != pool.gaps.end();
}

}  // namespace takt
