#pragma once

#include <iosfwd>

#include "shop/scenario.h"
#include "shop/schedule.h"

namespace takt {

/// Writes `schedule.csv`, with times in the scenario's unit and exact to the microsecond.
void write_schedule_csv(std::ostream& out, const Scenario& scenario, const Schedule& schedule);

}  // namespace takt
