#pragma once

#include <string>

#include "formats/logs/log_rows.h"
#include "formats/logs/row_counts.h"
#include "formats/tables/locale_detection.h"

// Reads the cells of a log's table.
namespace takt {

/// The column from which the rows get their quantities. The table may lack it.
Field quantity_field(const Table& table);

/// Returns the rows that name an order and some work, and are not cancelled. They have no stage
/// yet, and may lack a start or an end. If `zone` is empty, offsets in the times may set it. It
/// throws `InputError`.
LogRows read_log_rows(const Table& table, const NumberLocale& numbers, std::string& zone,
                      RowCounts& counts);

}  // namespace takt
