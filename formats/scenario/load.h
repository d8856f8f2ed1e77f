#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "shop/scenario.h"

// The entry point for reading scenarios.
namespace takt {

/// The version of the scenario file that is read and written.
inline constexpr int kScenarioFormat = 1;

/// A value from the command line that replaces the one in the file.
struct Override {
  /// Names joined by dots, such as "network.delay".
  std::string key;
  /// The new value, as YAML.
  std::string value;
  /// The source that errors name, such as "--set network.delay".
  std::string option;
};

/// Runs the generator that a scenario names under `generate`. It receives a scenario with only its
/// general settings, such as the name, the time unit, the start and the seed. It fills in the
/// names, the plant, the products and the arrivals, and any defaults for the policy and the
/// warm-up. The file's other keys are applied afterwards. It may throw `InputError`.
using Generate = std::function<void(const RuleSpec& shop, Scenario& scenario)>;

struct LoadOptions {
  /// They are applied in order.
  std::vector<Override> overrides;
  /// If it is empty, a scenario that has `generate` is refused.
  Generate generate;
  /// Whether the file is from `plant_yaml`. It then has no orders, and its setups may name the
  /// families of one-off products, which are not in it.
  bool is_plant_only = false;
};

/// Reads a scenario file or a benchmark instance, which it recognizes by the content. It throws
/// `InputError`. The names and parameters of rules stay as text, and are validated when the rules
/// are made.
Scenario load_scenario(const std::string& path, const LoadOptions& options = {});

/// Works like `load_scenario`, on the bytes of a file. `path` is used in errors, as the default
/// name of the scenario, and to find the files that the scenario refers to.
Scenario parse_scenario(std::string_view bytes, const std::string& path,
                        const LoadOptions& options = {});

}  // namespace takt
