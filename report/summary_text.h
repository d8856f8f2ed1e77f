#pragma once

#include <string>

#include "formats/json.h"
#include "report/summary.h"
#include "shop/scenario.h"

namespace takt {

/// The content of `summary.json`. docs/outputs.md defines every key.
Json summary_json(const Scenario& scenario, const Summary& summary);

/// The short table for a person, ending in a newline. It leaves out rows that do not apply to this
/// run.
std::string summary_table(const Scenario& scenario, const Summary& summary);

}  // namespace takt
