#include "study/study.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "coordinator/settings/house_rules.h"
#include "sim/generators/generators.h"
#include "sim/simulation.h"
#include "study/randomness.h"
#include "study/resample.h"
#include "study/scenario_document.h"

namespace takt {
namespace {

std::vector<Override> settings_of(const Study& study, std::size_t run) {
  std::vector<Override> all = study.settings;
  const std::vector<std::size_t> levels = study.levels_of(run % study.cells());
  for (std::size_t i = 0; i < study.factors.size(); ++i) {
    const std::vector<Override>& own = study.factors[i].levels[levels[i]].settings;
    all.insert(all.end(), own.begin(), own.end());
  }
  all.push_back({"seed", std::to_string(study.first_seed + run / study.cells()), "--seed"});
  return all;
}

/// The run's scenario, before any resampling.
Scenario written_scenario(const Study& study, std::size_t run) {
  std::vector<Override> all = settings_of(study, run);
  Scenario scenario = open_scenario_text(study.scenario_bytes, study.scenario_path, all);
  if (study.defaults == Study::Defaults::by_goal || !scenario.policy.routing.name.empty() ||
      !goal_of(scenario.policy))
    return scenario;
  all.push_back({"policy.routing.rule", "priced", "--routing"});
  return open_scenario_text(study.scenario_bytes, study.scenario_path, all);
}

bool is_generated(const Study& study, std::size_t cell) {
  return scenario_document(study.scenario_bytes, study.scenario_path, settings_of(study, cell))
             .find("generate") != nullptr;
}

}  // namespace

void Study::check_cells() {
  one_outcome_cells.clear();
  could_resample = false;
  for (std::size_t cell = 0; cell < cells(); ++cell) {
    const Scenario scenario = written_scenario(*this, cell);
    resolve_house_rules(scenario);
    if (scenario.unit != unit) {
      throw InputError({scenario_path},
                       "cells cannot differ in 'time_unit', as their figures are compared");
    }
    const bool has_list = can_resample(scenario);
    could_resample = could_resample || (has_list && !is_generated(*this, cell));
    one_outcome_cells.push_back(!(resamples && has_list) && !draws_at_random(scenario) &&
                                !is_generated(*this, cell));
  }
  if (resamples && !could_resample) {
    throw InputError({scenario_path},
                     "there is nothing to resample: the orders are generated, drawn by 'arrivals', "
                     "or all alike; leave out --resample and the study's 'resample'");
  }
}

bool Study::has_one_outcome() const {
  return std::ranges::count(one_outcome_cells, false) == 0;
}

std::size_t Study::simulations() const {
  return runs() - std::ranges::count(one_outcome_cells, true) * (replications - 1);
}

std::size_t Study::cells() const {
  std::size_t cells = 1;
  for (const Factor& factor : factors) cells *= factor.levels.size();
  return cells;
}

std::vector<std::size_t> Study::levels_of(std::size_t cell) const {
  std::vector<std::size_t> levels(factors.size());
  for (std::size_t i = factors.size(); i-- > 0; cell /= factors[i].levels.size())
    levels[i] = cell % factors[i].levels.size();
  return levels;
}

Scenario Study::scenario_of(std::size_t run) const {
  Scenario scenario = written_scenario(*this, run);
  if (resamples) resample_orders(scenario);
  return scenario;
}

ScenarioGoals Study::goals() const {
  return {written_scenario(*this, 0), scenario_bytes, scenario_path, settings_of(*this, 0)};
}

void Study::rank_by(const Measure& measure) {
  ranking = Ranking::by(measure);
  const auto is_same = [&](const Measure& other) { return other.name() == measure.name(); };
  shown += 1 - std::ranges::count_if(std::span(measures).first(shown), is_same);
  std::erase_if(measures, is_same);
  measures.insert(measures.begin(), measure);
}

void Study::report(const Measure& measure) {
  if (std::ranges::count(measures, measure.name(), &Measure::name) == 0)
    measures.push_back(measure);
}

MeasuredRun Study::measure(Scenario scenario, const Simulator& simulator) const {
  const bool skips_projection = !scenario.policy.projection.has_value() &&
                                std::ranges::none_of(measures, &Measure::uses_forecasts);
  if (skips_projection) scenario.policy.projection = false;
  const Summary summary = (simulator ? simulator(scenario) : simulate(scenario)).summary;
  // A release rule may need the projection anyway, and a policy with no goal never had one.
  const Policy& used = summary.policy;
  MeasuredRun run{figures_of(summary, scenario.unit),
                  !skips_projection || used.projection == true || !used.goal};
  for (std::size_t i = 0; i < run.figures.size(); ++i) {
    if (!run.has_forecasts && is_forecast_figure(i)) run.figures[i] = NAN;
  }
  return run;
}

std::string Study::fingerprint() const {
  Random hash = Random(first_seed).of(scenario_bytes);
  if (defaults == Defaults::by_goal) hash = hash.of("by goal");
  if (resamples) hash = hash.of("resampled");
  const auto add = [&](const std::vector<Override>& overrides) {
    hash = hash.of(overrides.size());
    for (const Override& setting : overrides) hash = hash.of(setting.key).of(setting.value);
  };
  add(settings);
  for (const Factor& factor : factors) {
    hash = hash.of(factor.levels.size());
    for (const Factor::Level& level : factor.levels) add(level.settings);
  }
  // The orders may come from another file, which `scenario_bytes` does not cover.
  for (const Order& order : written_scenario(*this, 0).orders) {
    hash = hash.of(order.id)
               .of(order.arrival.micros())
               .of(order.due.micros())
               .of(order.terms.quantity.rounded_up())
               .of(order.product->critical_work().micros());
    if (!order.terms.quantity.is_whole()) hash = hash.of(order.terms.quantity.millionths());
    hash = hash.of(fmt::format("{} {} {}", order.terms.early_cost, order.terms.late_cost,
                               order.terms.reject_cost));
  }
  return fmt::format("{:016x}", hash.bits());
}

}  // namespace takt
