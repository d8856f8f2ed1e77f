#pragma once

#include <map>
#include <set>
#include <string>

#include "shop/scenario.h"

namespace takt {

struct WrittenOrders {
  std::string yaml;                           ///< `orders` or `arrivals`, as a `yaml_section`
  std::map<std::string, Time> cancellations;  ///< for `events`, by order id
  std::set<FamilyId> families;  ///< of the operations in these orders and in the named products
};

/// Arrivals become the orders that they draw, unless an overloaded run could stop them early or
/// they draw none. It throws `InputError` if the text would pass `kLargestFile`.
WrittenOrders write_orders(const Scenario& scenario);

}  // namespace takt
