#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formats/json.h"
#include "report/summary.h"
#include "shop/run_record.h"
#include "shop/scenario.h"

// Writes the files of a run to the directory that `--out` names.

namespace takt {

/// The files that every run writes.
std::vector<std::string> names_of_outputs();

/// Throws `InputError` unless the outputs could be written in `dir`, which need not exist yet. Call
/// it before a run. It leaves nothing behind.
void check_output_directory(const std::string& dir);

/// Writes schedule.csv, orders.csv, summary.json and report.html to `dir`, and creates it if
/// necessary. A plan with a Pareto front also gets front.csv and front.svg, and the report of a
/// running shop gets times.csv. If a file cannot be
/// written, it throws `std::system_error` and leaves older outputs as they were. Every order in the
/// schedule must be among the record's orders. `trace` comes from `TraceStatistics::json`, and adds
/// to the report.
void write_outputs(const std::string& dir, const Scenario& scenario, const Summary& summary,
                   const RunRecord& record, const Json& trace = {});

/// Throws `InputError` unless the report of a running shop has a file of this name.
void check_name_of_past_output(std::string_view name);
/// The text of one of the files that `write_outputs` would write.
std::string output_text(std::string_view name, const Scenario& scenario, const Summary& summary,
                        const RunRecord& record);
/// The media type of such a file, for HTTP.
std::string media_type_of_output(std::string_view name);

}  // namespace takt
