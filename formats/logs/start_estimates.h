#pragma once

#include "formats/logs/log_rows.h"
#include "formats/logs/row_counts.h"

// Estimates when work started, where a log records only its completion.
namespace takt {

/// Gives a start to each row that has only an end. It is the latest of the previous end of its
/// order, the previous end on its machine, and the order's arrival. That counts idle time as work,
/// so the row is made no longer than the median of its stage's rows that have a start. A row with
/// nothing before it gets the median of its stage.
void estimate_starts(LogRows& log, RowCounts& counts);

}  // namespace takt
