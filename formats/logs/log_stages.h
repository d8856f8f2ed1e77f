#pragma once

#include "formats/logs/log_rows.h"
#include "formats/logs/near_names.h"
#include "formats/logs/row_counts.h"

// Decides what kind of work each row of a log is.
namespace takt {

/// Gives every row a stage and a machine. The stage is named after the activity, else after the
/// work centre, else after the machine. A row keeps its `step` only if it has no activity, because
/// the number then tells its operation from the next.
void assign_stages(LogRows& log, const Table& table, NearNames& near_names, RowCounts& counts);

}  // namespace takt
