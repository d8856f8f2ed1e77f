#pragma once

#include <string>

#include "formats/logs/production_log.h"

namespace takt {

/// Returns the YAML of a scenario that replays the log's orders, and adds its assumptions to the
/// log's notes. If `keeps_machines` is true, each operation must use the machine that did it.
/// Otherwise it may use any machine that has done the same activity.
std::string scenario_of_log(ProductionLog& log, const std::string& name, bool keeps_machines);

}  // namespace takt
