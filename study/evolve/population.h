#pragma once

#include <vector>

#include "study/evolve/tree.h"

namespace takt {

/// The genetic programming of Kia et al. (2017), with their parameters. They name no way to select,
/// so parents win a tournament.
class Population {
 public:
  /// A formula has at most this many genes, once its function is written out.
  static constexpr std::size_t kLargestRule = 63;

  Population(std::size_t population, Random random);

  /// Simplified, and with no call.
  std::vector<Tree> formulas() const;
  /// Makes the next generation. `scores` are of the `formulas`; the lowest is the best.
  void breed(const std::vector<double>& scores);

 private:
  struct Rule {
    Tree main;
    Tree function;  ///< automatically defined, of two arguments
  };

  Rule initial_rule(std::size_t position, std::size_t population);
  Rule child(const Rule& mother, const Rule& father);
  static Tree formula_of(const Rule& rule);
  static bool is_viable(const Rule& rule);
  std::size_t draw_position(std::size_t size) {
    return random_.integer(0, static_cast<int>(size) - 1);
  }

  Random random_;
  std::vector<Rule> rules_;
};

}  // namespace takt
