#pragma once

#include <string>

#include "report/summary.h"
#include "shop/run_record.h"
#include "shop/scenario.h"

// Writes the files of a run to the directory that `--out` names.

namespace takt {

/// Throws `InputError` unless the outputs could be written in `dir`, which need not exist yet. Call
/// it before a run. It leaves nothing behind.
void check_output_directory(const std::string& dir);

/// Writes schedule.csv, orders.csv, summary.json and report.html to `dir`, and creates it if
/// necessary. A plan with a Pareto front also gets front.csv and front.svg. If a file cannot be
/// written, it throws `std::system_error` and leaves older outputs as they were. Every order in the
/// schedule must be among the record's orders.
void write_outputs(const std::string& dir, const Scenario& scenario, const Summary& summary,
                   const RunRecord& record);

}  // namespace takt
