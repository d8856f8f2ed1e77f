#include "study/evolve/evolution.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/yaml_writer.h"
#include "sim/generators/generators.h"
#include "study/evolve/population.h"
#include "study/parallel.h"

namespace takt {
namespace {

// These are offsets from the study's first seed, far beyond the seeds of its replications.
constexpr std::uint64_t kTrainingSeeds = 1'000'000'000;
constexpr std::uint64_t kValidationSeeds = 2'000'000'000;
constexpr std::size_t kValidationSeedCount = 10;
constexpr std::size_t kMaxFinalists = 30;
/// A shorter formula is preferred if its score is worse by at most this share.
constexpr double kPruningTolerance = 0.002;

/// A constant gives all jobs the same priority, as `fifo` does, and a bare number is not a valid
/// rule.
std::string rule_text(const Tree& formula) {
  return formula == Tree({Gene::zero}) || formula == Tree({Gene::one}) ? "fifo" : formula.text();
}

class FitnessEvaluator {
 public:
  FitnessEvaluator(const Study& shop, std::uint64_t offset, std::size_t seeds, int threads)
      : shop_(&shop), threads_(threads) {
    for (std::size_t i = 0; i < seeds; ++i) {
      std::vector<Override> settings = shop.settings;
      settings.push_back({"seed", std::to_string(shop.first_seed + offset + i), "--seed"});
      scenarios_.push_back(open_scenario_text(shop.scenario_bytes, shop.scenario_path, settings));
    }
  }

  /// Returns each formula's mean score over the seeds. Scores are cached.
  std::vector<double> operator()(const std::vector<Tree>& formulas) {
    std::vector<std::string> fresh;
    for (const Tree& formula : formulas) {
      if (known_.emplace(rule_text(formula), 0).second) fresh.push_back(rule_text(formula));
    }
    const std::size_t seeds = scenarios_.size();
    std::vector<double> runs(fresh.size() * seeds);
    in_parallel(runs.size(), threads_, [&](std::size_t run) {
      runs[run] = score(fresh[run / seeds], scenarios_[run % seeds]);
    });
    for (std::size_t run = 0; run < runs.size(); ++run)
      known_[fresh[run / seeds]] += runs[run] / static_cast<double>(seeds);
    std::vector<double> scores(formulas.size());
    std::ranges::transform(formulas, scores.begin(),
                           [&](const Tree& formula) { return known_.at(rule_text(formula)); });
    return scores;
  }

 private:
  double score(const std::string& formula, Scenario scenario) const {
    scenario.policy.dispatch = {formula};
    const Measure& objective = shop_->ranking.objective();
    const double value = objective(shop_->measure(std::move(scenario)).figures);
    if (std::isnan(value))
      throw InputError({"--objective"}, "this shop's runs have no " + objective.name());
    return objective.loss(value);
  }

  const Study* shop_;
  int threads_;
  std::vector<Scenario> scenarios_;
  std::map<std::string, double> known_;
};

std::size_t index_of_min(const std::vector<double>& scores) {
  return std::ranges::min_element(scores) - scores.begin();
}

/// Replaces a function by one of its operands, wherever that hardly worsens the score.
Tree pruned(Tree formula, FitnessEvaluator& evaluate) {
  const double score = evaluate({formula}).front();
  const double worst = score + std::abs(score) * kPruningTolerance;
  for (std::size_t position = 0; position < formula.size(); ++position) {
    while (position < formula.size() && !formula.is_leaf(position)) {
      const auto cut = [&](int which) {
        return formula.with(position, formula.operand(position, which)).simplified();
      };
      const std::vector<Tree> shorter{cut(0), cut(1)};
      const std::vector<double> scores = evaluate(shorter);
      if (std::ranges::min(scores) > worst) break;
      formula = shorter[index_of_min(scores)];
    }
  }
  return formula;
}

}  // namespace

std::string evolve_rule(const Study& shop, const EvolutionOptions& options) {
  Population population(options.population, Random(shop.first_seed).of("evolution"));
  std::vector<Tree> finalists;
  for (std::size_t generation = 0; generation < options.generations; ++generation) {
    // Each generation has a new seed, so that no rule can overfit one seed.
    const std::vector<Tree> formulas = population.formulas();
    const std::vector<double> scores =
        FitnessEvaluator(shop, kTrainingSeeds + generation, 1, options.threads)(formulas);
    const Tree& champion = formulas[index_of_min(scores)];
    std::erase(finalists, champion);
    finalists.insert(finalists.begin(), champion);
    if (finalists.size() > kMaxFinalists) finalists.pop_back();
    population.breed(scores);
    if (options.on_progress) options.on_progress(generation + 1);
  }
  FitnessEvaluator evaluate(shop, kValidationSeeds, kValidationSeedCount, options.threads);
  return rule_text(pruned(finalists[index_of_min(evaluate(finalists))], evaluate));
}

Study comparison_study(Study shop, const std::string& formula) {
  Factor rules{"dispatch",
               {{"evolved", {{"policy.dispatch", Yaml(formula).text()}}}, {"as written"}}};
  for (const char* rule : {"emdd", "wi", "hsptch", "hlwkrch", "hemddch", "hwich", "gp1", "gp2",
                           "gp3", "gp4", "atcs"}) {
    rules.levels.push_back({rule, {{"policy.dispatch", rule}}});
  }
  shop.factors = {std::move(rules)};
  shop.recommends = false;
  return shop;
}

}  // namespace takt
