#pragma once

#include <functional>
#include <string>

#include "study/study.h"

namespace takt {

struct EvolutionOptions {
  std::size_t population = 100;
  std::size_t generations = 200;
  int threads = 0;
  std::function<void(std::size_t generation)> on_progress;
};

/// Breeds a dispatch formula for the objective of `shop`, a study of a plain scenario.
/// Each rule is scored by the real simulator, on seeds that the study does not use. The result does
/// not depend on the threads.
std::string evolve_rule(const Study& shop, const EvolutionOptions& options);

/// The study that sets the formula beside the scenario's own rule and the published ones.
Study comparison_study(Study shop, const std::string& formula);

}  // namespace takt
