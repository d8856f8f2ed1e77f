#include "study/evolve/population.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "shop/check.h"

namespace takt {
namespace {

constexpr int kMaxInitialDepth = 5;
constexpr int kMaxFunctionDepth = 3;
constexpr int kMaxChildDepth = 15;
constexpr double kCrossoverChance = 0.9;
constexpr double kSwapChance = 0.03;
constexpr double kShrinkChance = 0.03;
constexpr std::size_t kEliteCount = 4;
constexpr int kTournamentSize = 5;
constexpr int kMaxTries = 20;

const Tree::GeneSet& gene_set_for(bool function) {
  using enum Gene;
  static const Tree::GeneSet main{{add, subtract, multiply, divide, call},
                                  {arrival, due, now, time, setup, work_left, total_work}};
  static const Tree::GeneSet own{{add, subtract, multiply, divide}, {first, second}};
  return function ? own : main;
}

}  // namespace

Population::Population(std::size_t population, Random random) : random_(random) {
  while (rules_.size() < population) {
    Rule rule = initial_rule(rules_.size(), population);
    if (is_viable(rule)) rules_.push_back(std::move(rule));
  }
}

/// Uses the standard "ramped half-and-half" initialisation.
Population::Rule Population::initial_rule(std::size_t position, std::size_t population) {
  const int depth = 2 + static_cast<int>(position % (kMaxInitialDepth - 1));
  Tree main = Tree::grow(gene_set_for(false), depth, position < population / 2, random_);
  return {std::move(main),
          Tree::grow(gene_set_for(true), random_.integer(2, kMaxFunctionDepth), true, random_)};
}

bool Population::is_viable(const Rule& rule) {
  return std::max(rule.main.size(), rule.function.size()) <= kMaxRuleSize &&
         std::max(rule.main.depth(), rule.function.depth()) <= kMaxChildDepth &&
         rule.main.expanded(rule.function, kMaxRuleSize).size() <= kMaxRuleSize;
}

Tree Population::formula_of(const Rule& rule) {
  return rule.main.expanded(rule.function, kMaxRuleSize).simplified();
}

std::vector<Tree> Population::formulas() const {
  std::vector<Tree> formulas;
  formulas.reserve(rules_.size());
  for (const Rule& rule : rules_) formulas.push_back(formula_of(rule));
  return formulas;
}

Population::Rule Population::child(const Rule& mother, const Rule& father) {
  Rule rule = mother;
  const bool in_function =
      draw_position(rule.main.size() + rule.function.size()) >= rule.main.size();
  Tree& tree = in_function ? rule.function : rule.main;
  const Tree& donor = in_function ? father.function : father.main;
  if (random_.chance(kCrossoverChance)) {
    const Tree branch = donor.at(draw_position(donor.size()));
    tree = tree.with(draw_position(tree.size()), branch);
  }
  if (random_.chance(kSwapChance))
    tree = tree.swapped(draw_position(tree.size()), gene_set_for(in_function), random_);
  if (const std::size_t position = draw_position(tree.size());
      random_.chance(kShrinkChance) && !tree.is_leaf(position)) {
    tree = tree.with(position, tree.operand(position, random_.integer(0, 1)));
  }
  return is_viable(rule) ? rule : mother;
}

void Population::breed(const std::vector<double>& scores) {
  TAKT_CHECK(scores.size() == rules_.size(), "every formula has a score");
  std::vector<std::size_t> ranking(rules_.size());
  std::iota(ranking.begin(), ranking.end(), 0);
  std::ranges::stable_sort(
      ranking, {}, [&](std::size_t i) { return std::pair(scores[i], rules_[i].main.size()); });
  const auto winner = [&]() -> const Rule& {
    std::size_t best = ranking.size();
    for (int i = 0; i < kTournamentSize; ++i) best = std::min(best, draw_position(ranking.size()));
    return rules_[ranking[best]];
  };
  std::vector<Rule> next;
  std::set<std::string> bred;
  for (int tries = 0; next.size() < rules_.size(); ++tries) {
    const Rule& mother = winner();
    const bool is_elite = next.size() < kEliteCount;
    Rule rule = is_elite ? rules_[ranking[next.size()]] : child(mother, winner());
    // Without this, copies of one good formula would soon fill the population.
    if (!bred.insert(formula_of(rule).text()).second && !is_elite && tries < kMaxTries) continue;
    next.push_back(std::move(rule));
    tries = 0;
  }
  rules_ = std::move(next);
}

}  // namespace takt
