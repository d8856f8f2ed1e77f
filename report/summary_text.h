#pragma once

#include <string>

#include "report/summary.h"
#include "shop/scenario.h"

namespace takt {

/// The text of `summary.json`, ending in a newline. docs/outputs.md defines every key.
std::string summary_json(const Scenario& scenario, const Summary& summary);

/// The short table that a person gets, ending in a newline. It leaves out rows that mean nothing
/// for this run.
std::string summary_table(const Scenario& scenario, const Summary& summary);

}  // namespace takt
