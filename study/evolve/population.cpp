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

}  // namespace

const Tree::GeneSet& Population::gene_set_for(RuleKind kind, bool function) const {
  using enum Gene;
  static const Tree::GeneSet own{{add, subtract, multiply, divide}, {first, second}};
  static const Tree::GeneSet published{{add, subtract, multiply, divide, call},
                                       {arrival, due, now, time, setup, work_left, total_work}};
  // Dates are the same for all of a job's options, and grow without bound, so they are left out.
  static const Tree::GeneSet routing{published.functions,
                                     {time, setup, backlog, ahead, stay, mean_time, work_left}};
  // The paper's machines are equal. Where routing matters they are not, and dispatch must see that.
  static const Tree::GeneSet beside_routing{
      {add, subtract, multiply, divide, least, greatest, call},
      {time, setup, work_left, until_due, late_cost, next_time, machine_time}};
  if (function) return own;
  if (kind == RuleKind::routing) return routing;
  return kinds_.size() == 1 ? published : beside_routing;
}

Population::Population(std::size_t population, std::vector<RuleKind> kinds, Random random)
    : kinds_(std::move(kinds)), random_(random), individuals_(population) {
  for (std::size_t position = 0; position < population; ++position) {
    for (const RuleKind kind : kinds_)
      individuals_[position].push_back(initial_rule(kind, position, population));
  }
}

/// Uses the standard "ramped half-and-half" initialisation.
Population::Rule Population::initial_rule(RuleKind kind, std::size_t position,
                                          std::size_t population) {
  const int depth = 2 + static_cast<int>(position % (kMaxInitialDepth - 1));
  while (true) {
    Tree main = Tree::grow(gene_set_for(kind, false), depth, position < population / 2, random_);
    Rule rule{std::move(main), Tree::grow(gene_set_for(kind, true),
                                          random_.integer(2, kMaxFunctionDepth), true, random_)};
    if (is_viable(rule)) return rule;
  }
}

bool Population::is_viable(const Rule& rule) {
  return std::max(rule.main.size(), rule.function.size()) <= kMaxRuleSize &&
         std::max(rule.main.depth(), rule.function.depth()) <= kMaxChildDepth &&
         rule.main.expanded(rule.function, kMaxRuleSize).size() <= kMaxRuleSize;
}

Formulas Population::formulas_of(const Individual& individual) {
  Formulas formulas;
  formulas.reserve(individual.size());
  for (const Rule& rule : individual)
    formulas.push_back(rule.main.expanded(rule.function, kMaxRuleSize).simplified());
  return formulas;
}

std::vector<Formulas> Population::formulas() const {
  std::vector<Formulas> formulas(individuals_.size());
  std::ranges::transform(individuals_, formulas.begin(), formulas_of);
  return formulas;
}

/// One rule is crossed. Each other rule comes whole from either parent, so that a good routing rule
/// can meet a good dispatch rule.
Population::Individual Population::child(const Individual& mother, const Individual& father) {
  Individual individual = mother;
  const std::size_t changed = kinds_.size() == 1 ? 0 : draw_position(kinds_.size());
  for (std::size_t i = 0; i < kinds_.size(); ++i) {
    if (i == changed) {
      individual[i] = crossed(kinds_[i], mother[i], father[i]);
    } else if (random_.chance(0.5)) {
      individual[i] = father[i];
    }
  }
  return individual;
}

Population::Rule Population::crossed(RuleKind kind, const Rule& mother, const Rule& father) {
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
    tree = tree.swapped(draw_position(tree.size()), gene_set_for(kind, in_function), random_);
  if (const std::size_t position = draw_position(tree.size());
      random_.chance(kShrinkChance) && !tree.is_leaf(position)) {
    tree = tree.with(position, tree.operand(position, random_.integer(0, 1)));
  }
  return is_viable(rule) ? rule : mother;
}

void Population::breed(const std::vector<double>& scores) {
  TAKT_CHECK(scores.size() == individuals_.size(), "every individual has a score");
  std::vector<std::size_t> ranking(individuals_.size());
  std::iota(ranking.begin(), ranking.end(), 0);
  std::ranges::stable_sort(ranking, {}, [&](std::size_t i) {
    std::size_t size = 0;
    for (const Rule& rule : individuals_[i]) size += rule.main.size();
    return std::pair(scores[i], size);
  });
  const auto winner = [&]() -> const Individual& {
    std::size_t best = ranking.size();
    for (int i = 0; i < kTournamentSize; ++i) best = std::min(best, draw_position(ranking.size()));
    return individuals_[ranking[best]];
  };
  std::vector<Individual> next;
  std::set<std::string> bred;
  for (int tries = 0; next.size() < individuals_.size(); ++tries) {
    const Individual& mother = winner();
    const bool is_elite = next.size() < kEliteCount;
    Individual individual = is_elite ? individuals_[ranking[next.size()]] : child(mother, winner());
    std::string text;
    for (const Tree& formula : formulas_of(individual)) text += formula.text() + ";";
    // Without this, copies of one good formula would soon fill the population.
    if (!bred.insert(text).second && !is_elite && tries < kMaxTries) continue;
    next.push_back(std::move(individual));
    tries = 0;
  }
  individuals_ = std::move(next);
}

}  // namespace takt
