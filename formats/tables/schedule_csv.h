#pragma once

#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include "shop/scenario.h"
#include "shop/schedule.h"

// Writes and reads `schedule.csv`.
namespace takt {

/// Writes `schedule.csv`, with times in the scenario's unit and exact to the microsecond.
void write_schedule_csv(std::ostream& out, const Scenario& scenario, const Schedule& schedule);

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
