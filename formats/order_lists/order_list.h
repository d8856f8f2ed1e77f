#pragma once

#include <functional>
#include <optional>
#include <string>

#include "formats/tables/table.h"
#include "shop/scenario.h"

// Reads a list of orders from a CSV file or a workbook. Both functions use the start and the
// product names of `scenario`, add to its `notes`, and set its `date_order`. What they pass to
// `on_row` is valid only during that call. They throw `InputError`.
namespace takt {

/// The remedy for an id that a list repeats.
inline constexpr std::string_view kRepeatedIdRemedy =
    "give each order its own. If the rows are lines of one order, name the column that tells them "
    "apart in 'columns', or with --column line=HEADING";

/// Calls `on_row` for each order that is still to be made, as a scenario would write it, and with
/// an upper limit on their number. A list with no such order is refused.
void read_order_list(
    std::string_view bytes, const std::string& path, const SheetSettings& settings,
    Scenario& scenario,
    const std::function<void(const DocumentNode& order, std::size_t rows)>& on_row);

/// A row of a list, with what is needed to compare it with an order that a shop already has.
struct ListedOrder {
  /// The order as a scenario would write it. Of a closed row, it has only `id` and `product`.
  DocumentNode node;
  /// Whether the row is finished or cancelled, or has nothing left to make.
  bool is_closed = false;
  /// As `OrderLines::other_id`.
  std::string other_id;
  /// As `OpenQuantity::ordered`.
  std::optional<double> ordered;
  bool has_line_number = false;
  bool has_cost_from_priority = false;
};

/// Calls `on_row` for each row, even a closed one. It gives no arrivals, as the orders arrive now.
void read_orders_for_shop(std::string_view bytes, const std::string& path,
                          const SheetSettings& settings, Scenario& scenario,
                          const std::function<void(const ListedOrder&)>& on_row);

}  // namespace takt
