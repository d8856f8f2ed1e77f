#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "planning/objective.h"
#include "planning/open_periods.h"
#include "shop/policy.h"

namespace takt::planning {

/// Where an earlier plan has a task, and what it costs to move it from there.
struct KeptTask {
  /// `kNone` if the earlier plan does not have the task.
  int machine = kNone;
  /// The `not_before` that keeps the task from starting sooner than in that plan, or 0.
  Ticks not_before = 0;
  Ticks end = 0;
  /// In ticks by which an order of the usual `late_cost` is late.
  double move_cost = 0;
};

/// All that decides which of two solutions is better.
struct Criteria {
  Objective objective = Objective::makespan;
  /// In a running shop, times vary and more orders will come. There the goal replaces the
  /// objective: an order's cost is its expected tardiness, and machine time has a price.
  std::optional<Goal> goal;
  /// Indexed by task, or empty.
  std::vector<KeptTask> kept;
};

/// The cost of a solution, or a change of it, in ticks by which a usual order is late. Solutions
/// are ranked by the fields in their order, but a search follows their sum.
struct Cost {
  /// The objective, and the cost of the tasks that were moved.
  double value = 0;
  double tie_break = 0;
  /// Short lead times and little machine time. They lead a search across equal values.
  double guide = 0;

  double sum() const { return value + tie_break + guide; }
  Cost operator+(const Cost& other) const {
    return {value + other.value, tie_break + other.tie_break, guide + other.guide};
  }
  Cost operator-(const Cost& other) const {
    return {value - other.value, tie_break - other.tie_break, guide - other.guide};
  }
  /// Differences that rounding can explain count as none.
  bool is_better_than(const Cost& other) const;
};

/// Splits the cost of a solution into terms for its orders and tasks, so that a search can update
/// it after a small change. It never changes, so threads may share it.
class CostModel {
 public:
  /// Both arguments must outlive the model. `start` tells it how far ahead to tabulate calendars.
  CostModel(const Problem& problem, const Criteria& criteria, const Solution& start);

  const Problem& problem() const { return *problem_; }
  const Criteria& criteria() const { return *criteria_; }
  const OpenPeriods& hours(int machine) const { return hours_[machine]; }
  /// The cost of delaying a usual order by one usual operation.
  double scale() const { return scale_; }
  /// Whether it may pay to start the task later than it could.
  bool may_delay(int task, bool is_first, bool is_final) const;
  /// The latest end of the order that costs no more than `end`.
  Ticks free_until(int order, Ticks end) const { return std::max(end, orders_[order].due); }

  /// `machine` does the order's last operation.
  Cost of_order(int order, Ticks end, int machine) const {
    const OrderTerms& terms = orders_[order];
    const auto lateness = static_cast<double>(end - terms.due);
    double cost = lateness * (lateness > 0 ? terms.late : -terms.early);
    if (terms.margin > 0) cost += risk_of(terms, end, machine);
    const double guide = terms.per_lead_time * static_cast<double>(end - now_);
    if (criteria_->goal) return {cost + guide};
    return per_makespan_ > 0 ? Cost{0, cost, guide} : Cost{cost, 0, guide};
  }
  Cost of_work(Ticks work) const { return {.guide = per_work_ * static_cast<double>(work)}; }
  Cost of_makespan(Ticks makespan) const { return {per_makespan_ * static_cast<double>(makespan)}; }
  bool counts_makespan() const { return per_makespan_ > 0; }
  Cost of_rejects(std::span<const ScheduledTask> tasks) const {
    return {counts_rejects() ? per_reject_cost_ * cost_of_rejects(*problem_, tasks) : 0};
  }
  bool counts_rejects() const { return per_reject_cost_ > 0; }
  /// Whether `of_task` can be other than 0.
  bool counts_tasks() const { return !criteria_->kept.empty() || criteria_->goal; }
  /// The cost of the task's place. `work` includes its setup. An unused task has the machine
  /// `kNone`.
  Cost of_task(int task, int machine, Ticks work, Ticks end) const {
    double cost = 0;
    if (criteria_->goal && machine != kNone) cost = price_of_work(hours_[machine], work, end);
    if (criteria_->kept.empty()) return {cost};
    const KeptTask& kept = criteria_->kept[task];
    return {kept.machine == machine && kept.end == end ? cost
                                                       : cost + kept.move_cost * per_move_cost_};
  }
  /// The sum of all the terms.
  Cost of(const Solution& solution) const;

 private:
  struct OrderTerms {
    Ticks due = 0;
    double late = 0;
    double early = 0;
    double per_lead_time = 0;
    /// The expected delay that the plan cannot foresee, or 0 if there is none.
    double margin = 0;
  };

  /// The expected cost of that delay. It falls with the working time that is left until the due
  /// date, so a weekend gives no safety.
  double risk_of(const OrderTerms& terms, Ticks end, int machine) const {
    const OpenPeriods& open = hours_[machine];
    const auto slack =
        static_cast<double>(std::max<Ticks>(open.open_until(terms.due) - open.open_until(end), 0));
    return terms.late * terms.margin * std::exp(-slack / (open.open_share() * terms.margin));
  }
  /// Machine time that is left unused now is lost, but later time is taken from the orders that are
  /// still to come. So its price rises from 0, and a long queue makes a machine's time dear.
  double price_of_work(const OpenPeriods& open, Ticks work, Ticks end) const {
    const double middle = static_cast<double>(open.open_until(end)) - static_cast<double>(work) / 2;
    return price_per_time_ * middle * static_cast<double>(work) /
           (open.open_share() * open.open_share());
  }
  void tabulate_hours(const Solution& start);
  OrderTerms terms_of(const Order& order, double usual_cost, double usual_delay) const;

  const Problem* problem_;
  const Criteria* criteria_;
  Ticks now_;
  std::vector<OpenPeriods> hours_;
  std::vector<OrderTerms> orders_;
  double scale_ = 0;
  double per_work_ = 0;
  double price_per_time_ = 0;
  double per_makespan_ = 0;
  double per_move_cost_ = 1;
  double per_reject_cost_ = 0;
};

/// Returns the first of the best solutions. There must be at least one.
Solution cheapest_of(const Problem& problem, const Criteria& criteria,
                     std::vector<Solution> solutions);

}  // namespace takt::planning
