#pragma once

#include <string>
#include <vector>

#include "formats/document_node.h"
#include "formats/scenario/load.h"

namespace takt {

/// Returns a scenario as it is written, after the overrides. It shows what a `Scenario` does not:
/// which keys were given. It is empty for a benchmark instance. It throws `InputError`.
DocumentNode scenario_document(const std::string& bytes, const std::string& path,
                               const std::vector<Override>& overrides);

}  // namespace takt
