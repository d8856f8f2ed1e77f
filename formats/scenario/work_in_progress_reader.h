#pragma once

#include <map>
#include <string>

#include "formats/document_node.h"
#include "shop/scenario.h"

// Reads the keys `done`, `running` and `release` of an order. Every call may throw `InputError`.
namespace takt {

/// Reads the three keys into `order`, whose arrival must be set. It does not need the product.
void read_work_in_progress(const Fields& fields, const Scenario& scenario, Order& order);

/// Checks the work in progress of a scenario's orders against their products and each other.
class WorkInProgressCheck {
 public:
  /// `node` is where `order` was written.
  void add(const Order& order, const DocumentNode& node, const Names& names);

 private:
  std::map<MachineId, std::string> running_orders_;
};

}  // namespace takt
