#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "shop/policy.h"
#include "study/estimate.h"
#include "study/measure.h"

namespace takt {

/// Chooses the best of several levels of a factor, such as policies.
///
/// Each step finds the level with the best mean of its measure, the *leader*. It keeps only the
/// levels whose difference from the leader is both within noise and within the step's tolerance.
/// The leader of the last step is the best. Among equal levels, the first wins.
struct Ranking {
  struct Step {
    Measure measure;
    double tolerance = std::numeric_limits<double>::infinity();
  };
  /// Returns a level's values of a measure, one per seed. All levels must use the same seeds.
  using Sampler = std::function<Sample(const Measure&, std::size_t level)>;
  struct Result {
    std::size_t best = 0;
    /// The other levels that the best is not shown to beat.
    std::vector<std::size_t> ties;
    /// False if no level meets the `service`. The best is then chosen as by `on_time`.
    bool meets_service = true;
  };

  std::vector<Step> steps;  ///< There must be at least one.
  std::optional<Goal> goal;
  /// The least mean share of orders on time, from 0 to 1, that a level needs to be ranked.
  std::optional<double> service;

  static Ranking by(Measure measure) { return {{{std::move(measure)}}}; }
  /// Ranks by the share of late orders, weighted by late cost; then by tardiness; then by lead
  /// time.
  static Ranking on_time();
  /// Ranks the levels that meet the service level by earliness, and then as `on_time` does.
  static Ranking just_in_time(double service);

  const Measure& objective() const { return steps.front().measure; }
  /// Ranks the levels from 0 to `levels - 1`. There must be at least one.
  Result choose(std::size_t levels, const Sampler& sample) const;
};

}  // namespace takt
