#pragma once

#include <optional>
#include <vector>

#include "formats/scenario/load.h"
#include "study/ranking.h"

namespace takt {

/// What a scenario asks of a policy, judged from its goal and its first orders.
class ScenarioGoals {
 public:
  /// `bytes`, `path` and `overrides` are those from which the scenario was read. Only they tell an
  /// `early_cost` of 1 that is meant from one that is the default.
  ScenarioGoals(const Scenario& scenario, const std::string& bytes, const std::string& path,
                const std::vector<Override>& overrides);

  /// By the goal. With none it is on-time, unless the scenario charges for earliness: then by cost.
  /// With no due dates it is by flow time, or by makespan if all orders arrive at 0.
  Ranking ranking() const;
  /// The columns of a study's table.
  std::vector<Measure> shown_measures() const;
  /// One number to breed a rule for. A count of late orders would tie too many rules.
  Measure fitness() const;
  /// It charges early and late alike, unless early is free. Studies always report it.
  Measure measure_without_goal() const;

 private:
  bool ranks_by_goal() const { return has_due_dates_ && (goal_ || !charges_earliness_); }

  std::optional<Goal> goal_;
  double service_;
  bool has_due_dates_ = false;
  bool arrive_over_time_ = false;
  bool has_early_costs_ = false;
  bool charges_earliness_ = false;  // on purpose, and not by default
  bool has_own_costs_ = false;      // so that the mean cost is not the mean miss
  bool late_costs_differ_ = false;
};

}  // namespace takt
