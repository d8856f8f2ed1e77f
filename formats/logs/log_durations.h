#pragma once

#include "formats/logs/log_rows.h"
#include "formats/logs/row_counts.h"
#include "formats/tables/locale_detection.h"

// Uses a log's column of durations.
namespace takt {

/// Calculates the start or the end of each row that has a duration in its place. If rows have all
/// three, and the durations are believable and leave out pauses, they become the stated work. It
/// throws `InputError` if a needed duration has no unit.
void apply_durations(LogRows& log, const Table& table, const NumberLocale& numbers,
                     RowCounts& counts);

}  // namespace takt
