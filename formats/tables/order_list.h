#pragma once

#include <functional>

#include "formats/tables/table.h"
#include "shop/scenario.h"

// Reads a list of orders from a CSV file or a workbook.
namespace takt {

/// Calls `on_row` for each row, with the order as a scenario would write it and the total number of
/// rows. The node is valid only during that call.
///
/// It uses the start and the product names of `scenario`, adds to its `notes`, and sets its
/// `date_order`. It throws `InputError`.
void read_order_list(
    std::string_view bytes, const std::string& path, const SheetSettings& settings,
    Scenario& scenario,
    const std::function<void(const DocumentNode& order, std::size_t rows)>& on_row);

}  // namespace takt
