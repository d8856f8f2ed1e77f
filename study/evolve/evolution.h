#pragma once

#include <functional>
#include <string>

#include "study/study.h"

// Genetic programming of dispatch formulas, for `takt evolve`.

namespace takt {

struct EvolutionOptions {
  std::size_t population = 100;
  std::size_t generations = 200;  ///< At least 1.
  int threads = 0;                ///< 0 means one per core.
  /// Optional. It is called on the calling thread, with the number of generations done.
  std::function<void(std::size_t generation)> on_progress;
};

/// Evolves a dispatch formula for the objective of `shop`, which is a study made from a plain
/// scenario, and returns its text. Each formula is scored by the simulator, on seeds that the study
/// does not use. The result does not depend on the number of threads. It throws `InputError` if the
/// shop's runs have no value for the objective.
std::string evolve_rule(const Study& shop, const EvolutionOptions& options);

/// Returns a study that compares the formula with the scenario's own rule and with published rules.
Study comparison_study(Study shop, const std::string& formula);

}  // namespace takt
