#pragma once

#include <string>
#include <vector>

#include "formats/scenario/load.h"
#include "shop/rule_spec.h"

// Loads scenarios, including those that name a built-in shop generator.

namespace takt {

/// Reads a scenario or benchmark file, and runs the generator if the file has a `generate:` key. It
/// throws `InputError` for a file that cannot be read or is not valid.
Scenario open_scenario(const std::string& path, const std::vector<Override>& overrides = {});

/// The same as `open_scenario`, for a file whose contents are already in `bytes`.
Scenario open_scenario_text(std::string_view bytes, const std::string& path,
                            const std::vector<Override>& overrides = {});

std::vector<Listing> list_generators();

}  // namespace takt
