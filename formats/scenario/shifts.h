#pragma once

#include <string>
#include <vector>

#include "formats/document_node.h"
#include "shop/working_week.h"

// Reads and writes a machine's weekly shifts. In both functions, `start` is the date of time 0, as
// in `Scenario::start`.
namespace takt {

/// Reads shifts such as "mon-fri 06:00-22:00", "sat,sun 00:00-24:00" and "22:00-06:00". It throws
/// `InputError`.
WorkingWeek read_shifts(const DocumentNode& node, Duration start);

/// Returns shifts that read back as `week`. The list is empty if the week is always open.
std::vector<std::string> format_shifts(const WorkingWeek& week, Duration start);

}  // namespace takt
