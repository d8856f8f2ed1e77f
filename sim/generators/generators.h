#pragma once

#include <string>
#include <vector>

#include "formats/scenario/load.h"
#include "shop/rule_spec.h"

namespace takt {

/// Reads a scenario or benchmark file, carrying out any `generate:` in it. It throws `InputError`.
Scenario open_scenario(const std::string& path, const std::vector<Override>& overrides = {});

/// The same, from the file's bytes.
Scenario open_scenario_text(std::string_view bytes, const std::string& path,
                            const std::vector<Override>& overrides = {});

std::vector<Listing> list_generators();

}  // namespace takt
