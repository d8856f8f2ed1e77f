#pragma once

#include <vector>

#include "study/evolve/tree.h"

namespace takt {

enum class RuleKind : std::uint8_t { routing, dispatch };

/// The formulas of one individual, one per kind of rule in its population.
using Formulas = std::vector<Tree>;

/// A population for the genetic programming of Kia et al. (2017), with their parameters. The paper
/// gives no selection method, so parents are chosen by tournament. It evolves only dispatch rules;
/// here an individual may have several rules, which are scored and inherited together. One thread
/// at a time may use it.
class Population {
 public:
  /// The maximum number of genes in a formula, after the calls of its function are expanded.
  static constexpr std::size_t kMaxRuleSize = 63;

  /// Creates `population` random individuals, each with a rule of each of the `kinds`.
  Population(std::size_t population, std::vector<RuleKind> kinds, Random random);

  /// Returns the current generation's formulas. They are simplified, and contain no `Gene::call`.
  std::vector<Formulas> formulas() const;
  /// Makes the next generation. `scores` has one entry per individual, and lower is better.
  void breed(const std::vector<double>& scores);

 private:
  struct Rule {
    Tree main;
    Tree function;  ///< An automatically defined function of two arguments.
  };
  using Individual = std::vector<Rule>;

  const Tree::GeneSet& gene_set_for(RuleKind kind, bool function) const;
  Rule initial_rule(RuleKind kind, std::size_t position, std::size_t population);
  Individual child(const Individual& mother, const Individual& father);
  Rule crossed(RuleKind kind, const Rule& mother, const Rule& father);
  static Formulas formulas_of(const Individual& individual);
  static bool is_viable(const Rule& rule);
  std::size_t draw_position(std::size_t size) {
    return random_.integer(0, static_cast<int>(size) - 1);
  }

  std::vector<RuleKind> kinds_;
  Random random_;
  std::vector<Individual> individuals_;
};

}  // namespace takt
