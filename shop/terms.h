#pragma once

#include <array>
#include <string_view>

#include "shop/quantity.h"

// The quantity and the costs of an order.
namespace takt {

/// How much a customer orders, and what it costs the shop to miss the date or to make rejects.
///
/// An order, a request to add one, a stream of arrivals and an order's record each contain one
/// `Terms` and copy it whole. So a new field here reaches all of them.
struct Terms {
  Quantity quantity = 1;  ///< It multiplies the processing times.
  double early_cost = 1;
  double late_cost = 1;
  double reject_cost = 0;
};

/// One cost in `Terms`. Its value is from 0 to `kMaxNumber`.
struct CostField {
  std::string_view key;   ///< In a scenario and in the JSON API. The option has dashes instead.
  std::string_view help;  ///< For `takt order add --help`.
  double Terms::* value;
};

/// Scenario files, the JSON API, the command line and the coordinator's checks all read this table.
inline constexpr auto kCostFields = std::to_array<CostField>({
    {"early_cost", "For each time unit early", &Terms::early_cost},
    {"late_cost", "For each time unit late", &Terms::late_cost},
    {"reject_cost", "For each reject", &Terms::reject_cost},
});

}  // namespace takt
