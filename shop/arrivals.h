#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "shop/distribution.h"
#include "shop/order.h"

namespace takt {

/// Arrivals with no `count` stop when this many orders are open: the shop is overloaded.
inline constexpr std::int64_t kMostOpenOrders = 5'000;

/// Orders that are drawn as the run goes. Their ids are "1", "2", ...
struct Arrivals {
  struct Share {
    std::shared_ptr<const Product> product;
    double weight = 1;
  };
  /// A step in demand: the gap after the order numbered `after`, and all later ones.
  struct Change {
    std::int64_t after = 0;
    Distribution every;
  };

  Distribution every;  ///< the gap before each order; its mean is above 0 unless there is a `count`
  std::optional<Change> change;
  /// Arrivals end at whichever comes first. With neither they are endless.
  std::optional<std::int64_t> count;
  Time until = kNever;

  std::vector<Share> mix;                            ///< the weights sum to more than 0
  Distribution quantity = Distribution::fixed(1.0);  ///< rounded, and at least 1

  /// An order is due at its arrival, plus `allowance`, plus `work_factor` times its drawn critical
  /// work. With neither it has no due date.
  std::optional<Distribution> allowance;
  std::optional<Distribution> work_factor;
  Terms terms;  ///< Of every order, but for the `quantity` that is drawn.

  double rush_chance = 0;
  double rush_keeps = 0.3;  ///< the share of its allowance that a rush order keeps
  double cancel_chance = 0;
  Distribution cancel_after;  ///< from arrival

  /// For generators, in place of `mix`: gives an order, whose id and arrival are set, its product,
  /// and perhaps its due date.
  std::function<void(Order&, Random&)> compose;
};

}  // namespace takt
