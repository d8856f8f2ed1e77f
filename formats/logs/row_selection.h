#pragma once

#include "formats/logs/log_rows.h"
#include "formats/logs/row_counts.h"

// Removes the rows of a log that record no work, or that record it again.
namespace takt {

/// Removes each row that says the same as an earlier one.
void drop_repeated_rows(LogRows& log, const Table& table, RowCounts& counts);

/// Removes the rows whose status shows that their times are only planned, and marks those whose
/// work is unfinished. A column in which no row is finished says something else, such as the state
/// of a machine, and is not used.
void apply_statuses(LogRows& log, RowCounts& counts);

/// Leaves only the rows with a start and an end in that order, and sorts them by those. An order
/// is open if no finished work started after its unfinished work.
void keep_whole_periods(OrderRows& order, RowCounts& counts);

}  // namespace takt
