#pragma once

#include "formats/yaml_writer.h"
#include "shop/scenario.h"

// Writes a product in the form that `ProductReader` reads.
namespace takt {

/// Returns a block map that reads back as `product`. Every part is written in full, even one that
/// the original file named as another product.
Yaml product_yaml(const Product& product, const Scenario& scenario);

}  // namespace takt
