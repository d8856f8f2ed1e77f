#pragma once

#include <string>

#include "study/import/plant_model.h"

namespace takt {

/// Returns the YAML of a scenario that replays the log's orders in `model`, and adds its
/// assumptions to the model's notes. See `ImportOptions` for `keeps_machines`.
std::string scenario_of_log(const ProductionLog& log, PlantModel& model, const std::string& name,
                            bool keeps_machines);

}  // namespace takt
