#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "shop/scenario.h"

namespace takt {

/// The version of the scenario file that is read and written.
inline constexpr int kScenarioFormat = 1;

/// A value from the command line that takes the place of the file's.
struct Override {
  std::string key;     ///< dotted, as "network.delay"
  std::string value;   ///< YAML
  std::string option;  ///< what errors name as its source, as "--set network.delay"
};

/// Carries out `generate:`. It is given a scenario with only its name, unit, start and seed, and
/// fills in the names, plant, products and arrivals, and any defaults for the policy and the
/// warm-up. The file's other keys then apply on top. It throws `InputError`.
using Generate = std::function<void(const RuleSpec& shop, Scenario& scenario)>;

struct LoadOptions {
  std::vector<Override> overrides;  ///< applied in order
  Generate generate;
};

/// Reads a scenario file or a benchmark instance, told apart by content. It throws `InputError`.
/// Rule names and parameters are left as text, for the rules' own tables to judge.
Scenario load_scenario(const std::string& path, const LoadOptions& options = {});

/// The same, from a file's bytes. `path` is for errors, and for finding files that it names.
Scenario parse_scenario(std::string_view bytes, const std::string& path,
                        const LoadOptions& options = {});

}  // namespace takt
