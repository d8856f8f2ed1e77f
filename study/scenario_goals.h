#pragma once

#include <optional>
#include <vector>

#include "formats/scenario/load.h"
#include "study/ranking.h"

namespace takt {

/// Decides by which measures to compare policies for a scenario, from its goal and its first
/// orders. It keeps no reference to the scenario.
class ScenarioGoals {
 public:
  /// `bytes`, `path` and `overrides` are those from which the scenario was read. Only they show
  /// whether an `early_cost` of 1 was written on purpose or is the default.
  ScenarioGoals(const Scenario& scenario, const std::string& bytes, const std::string& path,
                const std::vector<Override>& overrides);

  /// Ranks by the scenario's goal. Without a goal, it ranks as for on-time, or by cost if the
  /// scenario charges for earliness. Without due dates, it ranks by flow time, or by makespan if
  /// all orders arrive at time 0.
  Ranking ranking() const;
  /// The columns of a study's table.
  std::vector<Measure> shown_measures() const;
  /// The objective of `takt evolve`. It avoids the count of late orders, on which too many rules
  /// tie.
  Measure fitness() const;
  /// The objective of a study that ignores goals. With due dates, it counts earliness and tardiness
  /// equally, unless earliness costs nothing. A study with the default ranking reports it too.
  Measure measure_without_goal() const;

 private:
  bool ranks_by_goal() const { return has_due_dates_ && (goal_ || !charges_earliness_); }

  std::optional<Goal> goal_;
  double service_;
  bool has_due_dates_ = false;
  bool arrive_over_time_ = false;
  bool has_early_costs_ = false;
  bool charges_earliness_ = false;  ///< An early cost is given, and is not just the default.
  bool has_own_costs_ = false;      ///< The mean cost differs from `mean_et`.
  bool late_costs_differ_ = false;
};

}  // namespace takt
