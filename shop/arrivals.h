#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "shop/distribution.h"
#include "shop/order.h"

// A random stream of orders, as the `arrivals` section of a scenario describes it.
namespace takt {

/// With this many open orders, the shop counts as overloaded, and arrivals that have no `count`
/// stop.
inline constexpr std::int64_t kMaxOpenOrders = 5'000;

/// Describes orders that are drawn during the run, by `OrderStream`. Their ids are "1", "2", ...
struct Arrivals {
  /// A product, and its relative frequency among the orders.
  struct Share {
    std::shared_ptr<const Product> product;
    double weight = 1;
  };
  /// A step change in demand. Once `after` orders have arrived, the gaps are drawn from this
  /// `every`.
  struct Change {
    std::int64_t after = 0;
    Distribution every;
  };

  /// The time between arrivals. Its mean is above 0, unless there is a `count`.
  Distribution every;
  std::optional<Change> change;
  /// Arrivals end after `count` orders or at `until`, whichever comes first. With neither, they
  /// never end.
  std::optional<std::int64_t> count;
  Time until = kNever;

  /// The weights sum to more than 0.
  std::vector<Share> mix;
  /// A random quantity is rounded to a whole number, and is at least 1. A fixed one is not.
  Distribution quantity = Distribution::fixed(1.0);

  /// An order is due at its arrival, plus `allowance`, plus `work_factor` times its
  /// `Product::critical_work` with the times drawn. If neither is set, orders have no due date.
  std::optional<Distribution> allowance;
  std::optional<Distribution> work_factor;
  /// The costs of every order. Its `quantity` is replaced by the drawn one.
  Terms terms;

  double rush_chance = 0;
  /// The share of its allowance that a rush order keeps.
  double rush_keeps = 0.3;
  double cancel_chance = 0;
  /// The time from an order's arrival to its cancellation.
  Distribution cancel_after;

  /// A generator may set this instead of `mix`. It receives an order whose id, arrival and costs
  /// are set. It must set the product, and it may set the due date.
  std::function<void(Order&, Random&)> compose;
};

}  // namespace takt
