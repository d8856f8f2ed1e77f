#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "shop/policy.h"
#include "study/measure.h"

namespace takt {

/// How the best of several policies, or other levels, is chosen.
///
/// Each step keeps the levels that are as good as its leader, within noise and within its
/// tolerance. The last step takes its leader. Of equal levels, the first wins.
struct Ranking {
  struct Step {
    Measure measure;
    double tolerance = std::numeric_limits<double>::infinity();
  };
  /// A level's values of a measure, one for each seed. Levels share their seeds.
  using Sampler = std::function<std::vector<double>(const Measure&, std::size_t level)>;
  struct Result {
    std::size_t best = 0;
    /// The other levels that the best is not shown to beat.
    std::vector<std::size_t> ties;
    /// False if no level meets the `service`. The best is then that of the goal on-time.
    bool meets_service = true;
  };

  std::vector<Step> steps;  ///< at least one
  std::optional<Goal> goal;
  /// The least mean share of orders on time, from 0 to 1, that a level needs to be ranked.
  std::optional<double> service;

  static Ranking by(Measure measure) { return {{{std::move(measure)}}}; }
  /// Few late orders, weighted by their late cost; then little tardiness; then short lead times.
  static Ranking on_time();
  /// Of the levels that meet the service, little earliness; then as `on_time`.
  static Ranking just_in_time(double service);

  const Measure& objective() const { return steps.front().measure; }
  Result choose(std::size_t levels, const Sampler& sample) const;
};

}  // namespace takt
