#pragma once

#include <map>
#include <memory>

#include "engine/projection.h"

namespace takt {

/// The open orders and the machines at one instant, from which a snapshot is written. It shares
/// only data that never changes, so any thread may use it.
struct ShopPicture {
  AskSnapshot request;
  /// The two arguments of `project`. If the request is `plant_only`, the rest is empty.
  std::shared_ptr<const FloorSettings> floor;
  ShopState state;
  /// The orders that have jobs in `state`. Their products are drawn, and lack `Order::done`.
  std::map<OrderNumber, std::shared_ptr<const Order>> orders;
  /// The ids of the paused orders, which no projection includes.
  std::vector<std::string> paused;
};

}  // namespace takt
