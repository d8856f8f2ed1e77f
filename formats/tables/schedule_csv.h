#pragma once

#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include "shop/scenario.h"
#include "shop/schedule.h"

// Writes and reads `schedule.csv`.
namespace takt {

/// Writes `schedule.csv`, with times in the scenario's unit and exact to the microsecond. If
/// `omits_random_events`, a last column `random_events` has "left out" in each row.
void write_schedule_csv(std::ostream& out, const Scenario& scenario, const Schedule& schedule,
                        bool omits_random_events = false);

/// Whether a schedule has that column, with "left out" in each row. It is then a schedule of
/// `without_random_events(scenario)`, and must be parsed and checked with that scenario. It throws
/// `InputError` for any other value, or if only some of the cells are empty.
bool schedule_omits_random_events(std::string_view bytes, const std::string& path);

/// Reads a schedule that Takt, another tool or a person wrote. It needs the columns `order`,
/// `operation`, `machine`, `start` and `end`, and ignores any that it does not know. Where a cell
/// is empty or its column is missing:
/// - `stage` is none, and `setup` and `rejects` are 0;
/// - `setup_start` is as late as the machine's shifts and breakdowns allow;
/// - `attempt` counts the operation's rows in order of time;
/// - `outcome` is `rework` before another attempt, `unfinished` at the scenario's `until`, and
///   otherwise `done`.
///
/// `path` is for errors. It throws `InputError`.
ScheduleFile parse_schedule_csv(std::string_view bytes, const std::string& path,
                                const Scenario& scenario);

}  // namespace takt
