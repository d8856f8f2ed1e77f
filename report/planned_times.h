#pragma once

#include <string>

#include "formats/json.h"
#include "report/past_period.h"
#include "shop/scenario.h"

// Compares the planned with the actual times of a running shop, in total, by product and operation,
// and by machine. The groups whose ratio is furthest from 1 come first.
namespace takt {

/// The key `planned_against_actual` of `summary.json`.
Json planned_times_json(const Scenario& scenario, const PastPeriod& period);

/// The worst groups as tables for a person. It is empty if no attempt has finished.
std::string planned_times_text(const Scenario& scenario, const PastPeriod& period);

/// The text of `times.csv`.
std::string times_csv(const Scenario& scenario, const PastPeriod& period);

}  // namespace takt
