#pragma once

#include <map>
#include <set>
#include <string>

#include "shop/scenario.h"

// Writes the orders of a scenario, for `scenario_yaml`.
namespace takt {

/// The text of the orders, and what other sections of the file need to know about them.
struct WrittenOrders {
  /// The section `orders` or `arrivals`, in the form that `yaml_section` gives.
  std::string yaml;
  /// The cancellations to write under `events`, by order id.
  std::map<std::string, Time> cancellations;
  /// The setup families that these orders and the named products use.
  std::set<FamilyId> families;
};

/// Arrivals are written as the list of the orders that they draw. They stay arrivals if overload
/// could stop them early, or if they draw no order. Orders from `Arrivals::compose` are always
/// listed. It throws `InputError` if the list is empty, or its text would exceed `kMaxFileBytes`.
WrittenOrders write_orders(const Scenario& scenario);

/// Writes an empty list of orders, which the reader refuses until a person has filled it in.
WrittenOrders write_no_orders(const Scenario& scenario);

}  // namespace takt
