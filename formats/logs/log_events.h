#pragma once

#include "formats/logs/log_rows.h"
#include "formats/logs/row_counts.h"

// Turns a log with one row per event into one with a row per period of work.
namespace takt {

/// Whether some rows are events that start work, and no row spans any time.
bool has_event_rows(const LogRows& log);

/// Replaces each event that starts work, and the one that ends it, by one row. An event with no
/// partner becomes a row with no end, or with no start.
void pair_events(LogRows& log, RowCounts& counts);

/// For a log that is not paired: removes the rows that have one time, and do not end any work.
void drop_other_events(LogRows& log, RowCounts& counts);

}  // namespace takt
