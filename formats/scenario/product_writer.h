#pragma once

#include <string>

#include "shop/scenario.h"

namespace takt {

/// The YAML that reads back as `product`, with its parts written out: lines that each start with
/// `indent`, to go under its key.
std::string product_yaml(const Product& product, const Scenario& scenario,
                         const std::string& indent);

}  // namespace takt
