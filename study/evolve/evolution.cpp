#include "study/evolve/evolution.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "agents/routing/routing_rule.h"
#include "coordinator/release/release_rule.h"
#include "coordinator/settings/house_rules.h"
#include "shop/text.h"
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

/// The text of each of an individual's formulas.
using RuleTexts = std::vector<std::string>;

std::vector<RuleKind> kinds_of(EvolvedRules rules) {
  if (rules == EvolvedRules::both) return {RuleKind::routing, RuleKind::dispatch};
  return {rules == EvolvedRules::routing ? RuleKind::routing : RuleKind::dispatch};
}

/// A bare number is not a valid rule. It would make everything tie, as `fifo` and "0*PT" do.
RuleTexts texts_of(const Formulas& formulas, const std::vector<RuleKind>& kinds) {
  RuleTexts texts;
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    const bool is_number = formulas[i] == Tree({Gene::zero}) || formulas[i] == Tree({Gene::one});
    const char* tie = kinds[i] == RuleKind::routing ? "0*PT" : "fifo";
    texts.push_back(is_number ? tie : formulas[i].text());
  }
  return texts;
}

Factor::Level level_of_keys(std::string label, const Json::Members& keys) {
  Factor::Level level{std::move(label)};
  for (const auto& [key, value] : keys) level.settings.push_back({"policy." + key, value.text()});
  return level;
}

Json rule_json(const RuleSpec& rule) {
  if (rule.parameters.empty()) return rule.name;
  Json::Members members{{"rule", rule.name}};
  for (const Parameter& parameter : rule.parameters)
    members.emplace_back(parameter.key, parameter.value);
  return Json::object(members);
}

/// The policy keys that give `shop` another routing rule. Its dispatch rule stays what it was,
/// unless another is given.
Json::Members rerouting_keys(const Study& shop, const std::string& routing,
                             const std::optional<std::string>& dispatch) {
  const Policy policy = resolve_house_rules(shop.scenario_of(0)).policy;
  if (release_traits(policy.release).has_norm || follows_plan(policy)) {
    throw InputError(
        {"--rules"},
        fmt::format("release rule {} needs routes that are fixed at release, so no routing "
                    "formula can go with it; evolve only dispatch, or release by immediate",
                    quote(policy.release.name)));
  }
  Json::Members keys{{"routing", routing},
                     {"dispatch", dispatch ? Json(*dispatch) : rule_json(policy.dispatch)}};
  if (std::ranges::count(policy.routing.parameters, "hold", &Parameter::key) > 0)
    keys.emplace_back("hold", false);
  return keys;
}

/// A study with one cell, whose runs are the shops in which candidates are tried.
Study trial_study(Study shop, EvolvedRules rules) {
  const Json::Members keys =
      rules == EvolvedRules::dispatch ? Json::Members() : rerouting_keys(shop, "PT", {});
  shop.factors = {{"policy", {level_of_keys("trial", keys)}}};
  shop.check_cells();
  return shop;
}

class FitnessEvaluator {
 public:
  /// `trials` must outlive it.
  FitnessEvaluator(const Study& trials, std::uint64_t offset, std::size_t seeds,
                   const EvolutionOptions& options)
      : trials_(&trials), kinds_(kinds_of(options.rules)), threads_(options.threads) {
    for (std::size_t i = 0; i < (trials.has_one_outcome() ? 1 : seeds); ++i)
      scenarios_.push_back(trials.scenario_of(offset + i));
  }

  /// Returns each candidate's mean score over the seeds. Scores are cached.
  std::vector<double> operator()(const std::vector<Formulas>& candidates) {
    std::vector<RuleTexts> fresh;
    for (const Formulas& formulas : candidates) {
      RuleTexts texts = texts_of(formulas, kinds_);
      if (known_.emplace(texts, 0).second) fresh.push_back(std::move(texts));
    }
    const std::size_t seeds = scenarios_.size();
    std::vector<double> runs(fresh.size() * seeds);
    in_parallel(runs.size(), threads_, [&](std::size_t run) {
      runs[run] = score(fresh[run / seeds], scenarios_[run % seeds]);
    });
    for (std::size_t run = 0; run < runs.size(); ++run)
      known_[fresh[run / seeds]] += runs[run] / static_cast<double>(seeds);
    std::vector<double> scores(candidates.size());
    std::ranges::transform(candidates, scores.begin(), [&](const Formulas& formulas) {
      return known_.at(texts_of(formulas, kinds_));
    });
    return scores;
  }

 private:
  double score(const RuleTexts& texts, Scenario scenario) const {
    for (std::size_t i = 0; i < kinds_.size(); ++i)
      (kinds_[i] == RuleKind::routing ? scenario.policy.routing
                                      : scenario.policy.dispatch) = {texts[i]};
    const Measure& objective = trials_->ranking.objective();
    const double value = objective(trials_->measure(std::move(scenario)).figures);
    if (std::isnan(value))
      throw InputError({"--objective"}, "this shop's runs have no " + objective.name());
    return objective.loss(value);
  }

  const Study* trials_;
  std::vector<RuleKind> kinds_;
  int threads_;
  std::vector<Scenario> scenarios_;
  std::map<RuleTexts, double> known_;
};

std::size_t index_of_min(const std::vector<double>& scores) {
  return std::ranges::min_element(scores) - scores.begin();
}

/// Replaces a function by one of its operands, wherever that hardly worsens the score.
Formulas pruned(Formulas formulas, FitnessEvaluator& evaluate) {
  const double score = evaluate({formulas}).front();
  const double worst = score + std::abs(score) * kPruningTolerance;
  for (std::size_t rule = 0; rule < formulas.size(); ++rule) {
    Tree& formula = formulas[rule];
    for (std::size_t position = 0; position < formula.size(); ++position) {
      while (position < formula.size() && !formula.is_leaf(position)) {
        std::vector<Formulas> shorter(2, formulas);
        for (const int which : {0, 1})
          shorter[which][rule] =
              formula.with(position, formula.operand(position, which)).simplified();
        const std::vector<double> scores = evaluate(shorter);
        if (std::ranges::min(scores) > worst) break;
        formula = shorter[index_of_min(scores)][rule];
      }
    }
  }
  return formulas;
}

Formulas best_formulas(const Study& trials, const EvolutionOptions& options) {
  Population population(options.population, kinds_of(options.rules),
                        Random(trials.first_seed).of("evolution"));
  std::vector<Formulas> finalists;
  for (std::size_t generation = 0; generation < options.generations; ++generation) {
    // Each generation has a new seed, so that no rule can overfit one seed.
    const std::vector<Formulas> candidates = population.formulas();
    const std::vector<double> scores =
        FitnessEvaluator(trials, kTrainingSeeds + generation, 1, options)(candidates);
    const Formulas& champion = candidates[index_of_min(scores)];
    std::erase(finalists, champion);
    finalists.insert(finalists.begin(), champion);
    if (finalists.size() > kMaxFinalists) finalists.pop_back();
    population.breed(scores);
    if (options.on_progress) options.on_progress(generation + 1);
  }
  FitnessEvaluator evaluate(trials, kValidationSeeds, kValidationSeedCount, options);
  return pruned(finalists[index_of_min(evaluate(finalists))], evaluate);
}

/// The built-in rules of the kinds that were evolved.
Factor built_in_rules(const Study& shop, const EvolvedPolicy& policy) {
  std::vector<Factor::Level> levels;
  if (!policy.routing) {
    for (const char* rule : {"emdd", "wi", "hsptch", "hlwkrch", "hemddch", "hwich", "gp1", "gp2",
                             "gp3", "gp4", "atcs"})
      levels.push_back(level_of_keys(rule, {{"dispatch", rule}}));
    return {"dispatch", levels};
  }
  if (!policy.dispatch) {
    for (const char* rule :
         {"best-fit", "first-idle", "priced", "brs", "sp", "sw", "smw-dynamic", "smw", "stpt"})
      levels.push_back(level_of_keys(rule, rerouting_keys(shop, rule, {})));
    return {"routing", levels};
  }
  const auto add = [&](const char* routing, const char* dispatch) {
    levels.push_back(level_of_keys(fmt::format("{}, {}", routing, dispatch),
                                   rerouting_keys(shop, routing, dispatch)));
  };
  for (const char* routing : {"best-fit", "first-idle", "sw"}) {
    for (const char* dispatch : {"on-time", "edd", "spt", "crspt", "atcs"}) add(routing, dispatch);
  }
  add("priced", "window");
  return {"policy", levels};
}

}  // namespace

EvolvedPolicy evolve_policy(const Study& shop, const EvolutionOptions& options) {
  const RuleTexts texts =
      texts_of(best_formulas(trial_study(shop, options.rules), options), kinds_of(options.rules));
  if (options.rules == EvolvedRules::dispatch)
    return {.dispatch = texts.front(), .keys = {{"dispatch", texts.front()}}};
  EvolvedPolicy policy{.routing = texts.front()};
  if (options.rules == EvolvedRules::both) policy.dispatch = texts.back();
  policy.keys = rerouting_keys(shop, texts.front(), policy.dispatch);
  return policy;
}

Study comparison_study(Study shop, const EvolvedPolicy& policy) {
  Factor rules = built_in_rules(shop, policy);
  rules.levels.insert(rules.levels.begin(),
                      {level_of_keys("evolved", policy.keys), {"as written"}});
  shop.factors = {std::move(rules)};
  shop.recommends = false;
  shop.check_cells();
  return shop;
}

}  // namespace takt
