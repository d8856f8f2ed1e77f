#pragma once

#include "formats/yaml_writer.h"
#include "shop/scenario.h"

namespace takt {

/// The block map that reads back as `product`, with its parts written out.
Yaml product_yaml(const Product& product, const Scenario& scenario);

}  // namespace takt
