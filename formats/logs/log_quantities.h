#pragma once

#include "formats/logs/log_rows.h"

// Finds the quantity of each order in a log.
namespace takt {

/// A column of quantities either repeats the order's quantity, or has the pieces that each row
/// made, which add up. This decides between them from the heading and the content, notes the
/// decision if it matters, and sets the orders' quantities. The rows must be sorted by start.
void assign_quantities(LogRows& log, const Table& table);

}  // namespace takt
