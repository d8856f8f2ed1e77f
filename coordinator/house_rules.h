#pragma once

#include "agents/settings.h"
#include "shop/scenario.h"

namespace takt {

/// The scenario's policy with every default filled in. It throws `InputError` for an unknown rule
/// or parameter, and for a combination that has no meaning.
HouseRules settle_house_rules(const Scenario& scenario);

}  // namespace takt
