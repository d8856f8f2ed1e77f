#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "formats/json.h"
#include "study/study.h"

// Genetic programming of routing and dispatch formulas, for `takt evolve`.

namespace takt {

enum class EvolvedRules : std::uint8_t { dispatch, routing, both };

struct EvolutionOptions {
  EvolvedRules rules = EvolvedRules::dispatch;
  std::size_t population = 100;
  std::size_t generations = 200;  ///< At least 1.
  int threads = 0;                ///< 0 means one per core.
  /// Optional. It is called on the calling thread, with the number of generations done.
  std::function<void(std::size_t generation)> on_progress;
};

struct EvolvedPolicy {
  /// Each is empty unless that rule was evolved.
  std::optional<std::string> routing;
  std::optional<std::string> dispatch;
  /// The keys to write in the scenario's `policy`. Naming a routing rule changes the default
  /// dispatch rule, so they always include `dispatch`.
  Json::Members keys;
};

/// Evolves formulas for the objective of `shop`, which is a study made from a plain scenario. Each
/// candidate is scored by the simulator, on seeds that the study does not use. The result does not
/// depend on the number of threads. It throws `InputError` if the shop's runs have no value for the
/// objective, or if its release rule cannot go with a routing formula.
EvolvedPolicy evolve_policy(const Study& shop, const EvolutionOptions& options);

/// Returns a study that compares the policy with the scenario's own and with built-in rules.
Study comparison_study(Study shop, const EvolvedPolicy& policy);

}  // namespace takt
