#pragma once

#include <string>

#include "shop/scenario.h"

// Writes a scenario as a YAML file.
namespace takt {

/// Returns a scenario file that gives the same run as `scenario`, and needs no generator and no
/// other file. Distributions of times are written unchanged, because the seed and the names
/// determine their draws. It throws `InputError` in the same cases as `write_orders`.
std::string scenario_yaml(const Scenario& scenario);

/// Like `scenario_yaml`, for a file that a person will change. A `variation` or a `rework` that all
/// machines share is written once, at the top level, and the list of orders may be empty.
std::string editable_scenario_yaml(Scenario scenario);

/// Writes all but the orders, the arrivals and the cancellations. Reading it needs
/// `LoadOptions::is_plant_only`.
std::string plant_yaml(const Scenario& scenario);

}  // namespace takt
