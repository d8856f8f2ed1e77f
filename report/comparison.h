#pragma once

#include <string>

#include "report/summary.h"
#include "shop/scenario.h"

namespace takt {

/// The same shop, orders and luck with no control: every order is released at once, and the job
/// that has waited longest takes the first machine to be idle.
Scenario first_come_first_served(Scenario scenario);

/// The main figures of a run beside those of `first_come_first_served`, for a person.
std::string comparison_table(const Scenario& scenario, const Summary& run, const Summary& baseline);

}  // namespace takt
