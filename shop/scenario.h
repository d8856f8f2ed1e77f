#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "shop/arrivals.h"
#include "shop/ids.h"
#include "shop/order.h"
#include "shop/plant.h"
#include "shop/policy.h"

namespace takt {

/// A computer of a deployment.
struct Computer {
  static constexpr int kDefaultPort = 7100;

  std::string name;
  std::string address;
  int first_port = kDefaultPort;
  std::vector<std::string> runs;  ///< agents, by address
  std::string dashboard;          ///< where the coordinator serves it, if not as usual
  SourceLocation place;
};

/// Orders by their places in order of arrival, counted from 1, with both ends.
struct OrderRange {
  std::int64_t first = 1;
  std::int64_t last = INT64_MAX;

  bool operator==(const OrderRange&) const = default;
};

/// Everything that a scenario file says. Readers return only valid ones.
struct Scenario {
  std::string name;
  TimeUnit unit = TimeUnit::minute;
  /// The date of time 0 on the shop's own wall clock, as the time since 1970-01-01 00:00 on it.
  std::optional<Duration> start;
  std::string time_zone;  ///< of that clock; empty if it never changes
  DateOrder date_order = DateOrder::unknown;
  std::uint64_t seed = 1;

  Names names;
  Plant plant;
  std::vector<std::shared_ptr<const Product>> products;  ///< by `ProductId`

  std::vector<Order> orders;  ///< as listed, times undrawn; empty if there are `arrivals`
  std::optional<Arrivals> arrivals;
  std::map<std::string, Time> cancellations;  ///< scripted, by order id

  Policy policy;
  Network network;
  std::vector<Computer> hosts;
  Time warm_up;  ///< orders that finish before it stay out of the measures
  OrderRange measured_orders;
  Time until = kNever;             ///< the run stops here, finished or not
  std::vector<std::string> notes;  ///< what was assumed in reading it, for a person to see

  /// The product's name, or "one-off".
  std::string product_name(const Product& product) const {
    return product.id ? names.products[product.id] : "one-off";
  }
};

}  // namespace takt
