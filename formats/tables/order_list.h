#pragma once

#include <functional>

#include "formats/tables/table.h"
#include "shop/scenario.h"

namespace takt {

/// Hands `on_row` each row of an order list as a scenario would write that order, and the number of
/// rows. Of `scenario` it reads the start and the products' names, adds to the notes, and sets
/// the order of dates. It throws `InputError`.
void read_order_list(
    std::string_view bytes, const std::string& path, const SheetSettings& settings,
    Scenario& scenario,
    const std::function<void(const DocumentNode& order, std::size_t rows)>& on_row);

}  // namespace takt
