#pragma once

#include <optional>
#include <string>

#include "planning/cost_model.h"
#include "report/plan_summary.h"
#include "shop/schedule.h"

// The schedule of `takt plan --keep`, from which a new plan should move as little as it can.

namespace takt {

/// As the user wrote them. An empty text means that the option is not given.
struct KeepOptions {
  std::string path;
  /// The time before which nothing may change.
  std::string freeze;
  /// The tardiness that one moved operation is worth.
  std::string move_cost;
};

/// Splits a problem into the frozen work of an earlier schedule, and the rest that is searched.
class EarlierPlan {
 public:
  /// It reads the file, and throws `InputError`. `whole` must come from `make_snapshot(scenario)`,
  /// and must outlive it.
  EarlierPlan(const KeepOptions& options, const Scenario& scenario, const planning::Problem& whole);
  EarlierPlan(const EarlierPlan&) = delete;
  EarlierPlan& operator=(const EarlierPlan&) = delete;
  ~EarlierPlan() = default;

  /// The work that is not frozen. It starts when the frozen time ends.
  const planning::Problem& rest() const { return rest_; }
  /// For `Criteria::kept` of the rest.
  std::vector<planning::KeptTask> kept_tasks() const;
  /// Solutions of the rest with the earlier sequences. New work is last in one, and first in
  /// another.
  std::vector<planning::Solution> starts() const;
  /// Returns the solution of the whole problem that has the frozen work, and then `of_rest`.
  planning::Solution joined_with(const planning::Solution& of_rest) const;
  /// Compares a solution of the whole problem with the earlier schedule.
  PlanSummary::Changes changes_in(const planning::Solution& solution) const;

 private:
  const planning::Problem* whole_;
  Schedule schedule_;
  Time freeze_;
  Duration move_cost_;
  /// These point into `schedule_`, and are indexed by the tasks of the whole problem.
  std::vector<const ScheduledOperation*> rows_;
  planning::Solution frozen_;
  Snapshot shop_after_;
  planning::Problem rest_;
};

}  // namespace takt
