#include "study/ranking.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "shop/check.h"

namespace takt {
namespace {

/// In percentage points. A few seeds leave wide intervals, and those must not excuse a policy with
/// many more late orders.
constexpr double kToleranceOfLateOrders = 0.5;
/// This lets 49 orders out of 50 meet a service level of 98%, despite rounding errors.
constexpr double kRoundingOfShares = 1e-9;

using Levels = std::vector<std::size_t>;

/// Estimates how much worse `level` is than `other`, paired by seed.
Estimate loss_against(const Measure& measure, std::size_t level, std::size_t other,
                      const Ranking::Sampler& sample) {
  Estimate difference = Estimate::of_difference(sample(measure, level), sample(measure, other));
  difference.mean = measure.loss(difference.mean);
  return difference;
}

/// A level that has no value for the measure leads only if no level has one.
std::size_t leader_of(const Levels& levels, const Measure& measure,
                      const Ranking::Sampler& sample) {
  return std::ranges::min(levels, {}, [&](std::size_t level) {
    const double mean = Estimate::of(sample(measure, level)).mean;
    return std::isnan(mean) ? std::numeric_limits<double>::infinity() : measure.loss(mean);
  });
}

std::size_t best_of(Levels levels, const std::vector<Ranking::Step>& steps,
                    const Ranking::Sampler& sample) {
  std::size_t leader = 0;
  for (const Ranking::Step& step : steps) {
    leader = leader_of(levels, step.measure, sample);
    std::erase_if(levels, [&](std::size_t level) {
      const Estimate loss = loss_against(step.measure, level, leader, sample);
      const bool within_noise = loss.mean <= 0 || loss.low() <= 0;
      const bool is_as_good = within_noise && loss.mean <= step.tolerance;
      return level != leader && !is_as_good;
    });
  }
  return leader;
}

}  // namespace

Ranking Ranking::on_time() {
  return {{{{"weighted_percent_tardy", {}}, kToleranceOfLateOrders},
           {{"mean_weighted_tardiness", {}}},
           {{"mean_flow_time", {}}}},
          Goal::on_time};
}

Ranking Ranking::just_in_time(double service) {
  Ranking ranking = on_time();
  ranking.steps.insert(ranking.steps.begin(), {{"mean_earliness", {}}, 0});
  ranking.goal = Goal::just_in_time;
  ranking.service = service;
  return ranking;
}

Ranking::Result Ranking::choose(std::size_t levels, const Sampler& sample) const {
  TAKT_CHECK(levels > 0 && !steps.empty(), "a ranking has a step, and a level to choose");
  Levels ranked(levels);
  std::iota(ranked.begin(), ranked.end(), 0);
  if (service) {
    const Measure share("percent_on_time", {});
    std::erase_if(ranked, [&](std::size_t level) {
      const double mean = Estimate::of(sample(share, level)).mean;
      return std::isnan(mean) || mean + kRoundingOfShares < 100 * *service;
    });
    if (ranked.empty()) {
      Result result = on_time().choose(levels, sample);
      result.meets_service = false;
      return result;
    }
  }
  Result result{best_of(ranked, steps, sample)};
  for (const std::size_t level : ranked) {
    const auto is_beaten = [&](const Step& step) {
      const Estimate loss = loss_against(step.measure, level, result.best, sample);
      return std::isnan(loss.mean) || loss.is_surely_above(0);
    };
    // A level that lost only within noise is a tie, whatever its results in the later steps.
    const auto decisive = std::ranges::find_if(steps, [&](const Step& step) {
      return is_beaten(step) ||
             loss_against(step.measure, level, result.best, sample).mean > step.tolerance;
    });
    if (level != result.best && (decisive == steps.end() || !is_beaten(*decisive)))
      result.ties.push_back(level);
  }
  return result;
}

}  // namespace takt
