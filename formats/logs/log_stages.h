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

/// Counts the rows that lack a machine although the table has machines. Call it after events are
/// paired, because often only one of a pair names the machine.
void note_missing_machines(const LogRows& log, const Table& table, RowCounts& counts);

}  // namespace takt
