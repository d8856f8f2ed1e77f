#include "study/evolve/population.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace takt {
namespace {

constexpr int kDeepestNewcomer = 5;
constexpr int kDeepestFunction = 3;
constexpr int kDeepestChild = 15;
constexpr double kCrossoverChance = 0.9;
constexpr double kSwapChance = 0.03;
constexpr double kShrinkChance = 0.03;
constexpr std::size_t kElite = 4;
constexpr int kTournament = 5;
constexpr int kMostTries = 20;

const Tree::Kit& kit_for(bool function) {
  using enum Gene;
  static const Tree::Kit main{{add, subtract, multiply, divide, call},
                              {arrival, due, now, time, setup, work_left, total_work}};
  static const Tree::Kit own{{add, subtract, multiply, divide}, {first, second}};
  return function ? own : main;
}

}  // namespace

Population::Population(std::size_t population, Random random) : random_(random) {
  while (rules_.size() < population) {
    Rule rule = newcomer(rules_.size(), population);
    if (is_viable(rule)) rules_.push_back(std::move(rule));
  }
}

/// Ramped half and half.
Population::Rule Population::newcomer(std::size_t place, std::size_t population) {
  const int depth = 2 + static_cast<int>(place % (kDeepestNewcomer - 1));
  Tree main = Tree::grow(kit_for(false), depth, place < population / 2, random_);
  return {std::move(main),
          Tree::grow(kit_for(true), random_.integer(2, kDeepestFunction), true, random_)};
}

bool Population::is_viable(const Rule& rule) {
  return std::max(rule.main.size(), rule.function.size()) <= kLargestRule &&
         std::max(rule.main.depth(), rule.function.depth()) <= kDeepestChild &&
         rule.main.expanded(rule.function, kLargestRule).size() <= kLargestRule;
}

Tree Population::formula_of(const Rule& rule) {
  return rule.main.expanded(rule.function, kLargestRule).simplified();
}

std::vector<Tree> Population::formulas() const {
  std::vector<Tree> formulas;
  formulas.reserve(rules_.size());
  for (const Rule& rule : rules_) formulas.push_back(formula_of(rule));
  return formulas;
}

Population::Rule Population::child(const Rule& mother, const Rule& father) {
  Rule rule = mother;
  const bool in_function = any_place(rule.main.size() + rule.function.size()) >= rule.main.size();
  Tree& tree = in_function ? rule.function : rule.main;
  const Tree& donor = in_function ? father.function : father.main;
  if (random_.chance(kCrossoverChance)) {
    const Tree branch = donor.at(any_place(donor.size()));
    tree = tree.with(any_place(tree.size()), branch);
  }
  if (random_.chance(kSwapChance))
    tree = tree.swapped(any_place(tree.size()), kit_for(in_function), random_);
  if (const std::size_t place = any_place(tree.size());
      random_.chance(kShrinkChance) && !tree.is_leaf(place)) {
    tree = tree.with(place, tree.operand(place, random_.integer(0, 1)));
  }
  return is_viable(rule) ? rule : mother;
}

void Population::breed(const std::vector<double>& scores) {
  std::vector<std::size_t> ranking(rules_.size());
  std::iota(ranking.begin(), ranking.end(), 0);
  std::ranges::stable_sort(
      ranking, {}, [&](std::size_t i) { return std::pair(scores[i], rules_[i].main.size()); });
  const auto winner = [&]() -> const Rule& {
    std::size_t best = ranking.size();
    for (int i = 0; i < kTournament; ++i) best = std::min(best, any_place(ranking.size()));
    return rules_[ranking[best]];
  };
  std::vector<Rule> next;
  std::set<std::string> bred;
  for (int tries = 0; next.size() < rules_.size(); ++tries) {
    const Rule& mother = winner();
    const bool is_elite = next.size() < kElite;
    Rule rule = is_elite ? rules_[ranking[next.size()]] : child(mother, winner());
    // Or one good formula soon fills the population with its copies.
    if (!bred.insert(formula_of(rule).text()).second && !is_elite && tries < kMostTries) continue;
    next.push_back(std::move(rule));
    tries = 0;
  }
  rules_ = std::move(next);
}

}  // namespace takt
