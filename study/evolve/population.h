#pragma once

#include <vector>

#include "study/evolve/tree.h"

namespace takt {

/// A population of dispatch formulas, for the genetic programming of Kia et al. (2017) with their
/// parameters. The paper gives no selection method, so parents are chosen by tournament. One thread
/// at a time may use it.
class Population {
 public:
  /// The maximum number of genes in a formula, after the calls of its function are expanded.
  static constexpr std::size_t kMaxRuleSize = 63;

  /// Creates `population` random formulas.
  Population(std::size_t population, Random random);

  /// Returns the current generation's formulas. They are simplified, and contain no `Gene::call`.
  std::vector<Tree> formulas() const;
  /// Makes the next generation. `scores` has one entry per formula of `formulas`, and lower is
  /// better.
  void breed(const std::vector<double>& scores);

 private:
  struct Rule {
    Tree main;
    Tree function;  ///< An automatically defined function of two arguments.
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
