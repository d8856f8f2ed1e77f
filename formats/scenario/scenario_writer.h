#pragma once

#include <string>

#include "shop/scenario.h"

namespace takt {

/// A scenario file that needs no generator and no other file, and that runs as `scenario` does.
/// Distributions stay as they are, since the seed and the names settle their draws. It throws
/// `InputError` as `write_orders` does.
std::string scenario_yaml(const Scenario& scenario);

}  // namespace takt
