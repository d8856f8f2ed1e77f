#include "planning/cost_model.h"

namespace takt::planning {
namespace {

// docs/planning.md says how these constants were chosen. Each is a ratio, so the time unit does
// not matter.

// The guide, per tick of an order's lead time and per tick of machine time.
constexpr double kGuidePerLeadTime = 0.001;
constexpr double kGuidePerWork = 0.02;

// The terms of a goal, per tick of lead time and per tick of earliness under `just-in-time`.
constexpr double kCostPerLeadTime = 0.001;
constexpr double kCostPerEarliness = 0.03;
/// The price of a tick of machine time, as far ahead as an order's usual allowance.
constexpr double kPriceOfLaterWork = 0.07;
// An order's unforeseen delay: in usual operations, and as a share of the time until it is due.
constexpr double kMarginInOperations = 0.5;
constexpr double kMarginPerTimeLeft = 0.05;

/// The makespan outweighs all that the tardiness of this many times the orders could gain.
constexpr double kMakespanWeight = 1000;
/// To pay for a moved task, a tick of makespan is as good as this many ticks of tardiness.
constexpr double kTardinessPerMakespan = 4;

/// The geometric mean of the orders' costs per time unit, which a few priorities do not distort.
double usual_cost_of(const Problem& problem, bool counts_earliness) {
  double sum = 0;
  int count = 0;
  for (const Problem::OpenOrder& order : problem.orders()) {
    const Terms& terms = order.spec->terms;
    const double cost = std::max(terms.late_cost, counts_earliness ? terms.early_cost : 0);
    if (cost <= 0 || order.spec->due == kNever) continue;
    sum += std::log(cost);
    ++count;
  }
  return count > 0 ? std::exp(sum / count) : 1;
}

/// The geometric mean of the orders' times from arrival to due date, each taken as at least a few
/// operations.
double usual_allowance_of(const Problem& problem, double operation) {
  constexpr double kLeastOperations = 10;
  constexpr double kOperationsWithoutDueDate = 30;
  double sum = 0;
  for (const Problem::OpenOrder& order : problem.orders()) {
    const double operations = order.spec->due == kNever
                                  ? kOperationsWithoutDueDate
                                  : (order.spec->due - order.spec->arrival).real() / operation;
    sum += std::log(std::max(operations, kLeastOperations)) /
           static_cast<double>(problem.orders().size());
  }
  return operation * std::exp(sum);
}

bool has_reject_costs(const Problem& problem) {
  return std::ranges::any_of(problem.shop().machines,
                             [](const auto& machine) { return machine.worker.has_value(); }) &&
         std::ranges::any_of(problem.orders(),
                             [](const auto& order) { return order.spec->terms.reject_cost > 0; });
}

}  // namespace

bool Cost::is_better_than(const Cost& other) const {
  for (const auto field : {&Cost::value, &Cost::tie_break, &Cost::guide}) {
    if (std::abs(this->*field - other.*field) > 1e-13 * std::abs(other.*field) + 0.01)
      return this->*field < other.*field;
  }
  return false;
}

CostModel::CostModel(const Problem& problem, const Criteria& criteria, const Solution& start)
    : problem_(&problem),
      criteria_(&criteria),
      now_(problem.shop().now.micros()),
      per_work_(criteria.goal ? 0 : kGuidePerWork) {
  tabulate_hours(start);
  double open_share = 0;
  for (const OpenPeriods& hours : hours_) open_share += hours.open_share() / problem.machines();
  scale_ = static_cast<double>(problem.mean_time()) / open_share;
  per_work_ /= open_share;
  price_per_time_ = kPriceOfLaterWork / usual_allowance_of(problem, scale_);

  const bool is_cost = !criteria.goal && criteria.objective == Objective::cost;
  const double usual_cost = usual_cost_of(problem, is_cost);
  for (const Problem::OpenOrder& order : problem.orders())
    orders_.push_back(terms_of(*order.spec, usual_cost, scale_));
  if (is_cost && has_reject_costs(problem))
    per_reject_cost_ = length_of(problem.shop().unit).real() / usual_cost;
  if (criteria.goal || criteria.objective != Objective::makespan) return;
  per_makespan_ = kMakespanWeight * static_cast<double>(orders_.size());
  if (criteria.kept.empty()) return;
  per_move_cost_ = per_makespan_ / kTardinessPerMakespan;
  scale_ *= per_move_cost_;
}

void CostModel::tabulate_hours(const Solution& start) {
  constexpr int kMaxPeriods = 500'000;  // For all machines together.
  constexpr Duration kWeek = kMinute * 60 * 24 * 7;
  Ticks last = start.makespan;
  for (const Problem::OpenOrder& order : problem_->orders()) {
    if (order.spec->due != kNever) last = std::max(last, order.spec->due.micros());
  }
  const Duration length =
      std::clamp(Duration(last - now_), Duration(), kLongestTime) / 2 * 3 + kWeek;
  const Time now = problem_->shop().now;
  for (int machine = 0; machine < problem_->machines(); ++machine) {
    hours_.emplace_back(problem_->availability(machine), Interval{now, now + length},
                        kMaxPeriods / problem_->machines());
  }
}

CostModel::OrderTerms CostModel::terms_of(const Order& order, double usual_cost,
                                          double usual_delay) const {
  const std::optional<Goal> goal = criteria_->goal;
  OrderTerms terms{.due = order.due.micros(),
                   .per_lead_time = goal ? kCostPerLeadTime : kGuidePerLeadTime};
  if (order.due == kNever) return terms;
  terms.late = order.terms.late_cost / usual_cost;
  if (goal) {
    terms.margin = kMarginInOperations * usual_delay +
                   kMarginPerTimeLeft * static_cast<double>(std::max<Ticks>(terms.due - now_, 0));
    if (goal == Goal::just_in_time) terms.early = kCostPerEarliness;
  } else if (criteria_->objective == Objective::cost) {
    terms.early = order.terms.early_cost / usual_cost;
  }
  if (terms.early > 0) terms.per_lead_time = 0;
  return terms;
}

bool CostModel::may_delay(int task, bool is_first, bool is_final) const {
  const Problem::Job& job = problem_->jobs()[problem_->tasks()[task].job];
  if (orders_[job.order].early == 0) return false;
  if (!criteria_->goal) return is_final;
  // Machines start what they have, so a running shop can delay only the release of a job.
  return is_first && job.source->is_in_pool();
}

Cost CostModel::of(const Solution& solution) const {
  Cost cost = of_rejects(solution.tasks);
  std::vector<ScheduledTask> lasts;
  for (const Problem::OpenOrder& order : problem_->orders())
    lasts.push_back({.end = order.begun_end});
  for (int task = 0; task < problem_->size(); ++task) cost = cost + of_task(task, kNone, 0, 0);
  for (const ScheduledTask& scheduled : solution.tasks) {
    const int task = scheduled.task;
    const Ticks work = scheduled.setup + problem_->time(task, scheduled.machine);
    cost = cost + of_work(work) +
           (of_task(task, scheduled.machine, work, scheduled.end) - of_task(task, kNone, 0, 0));
    ScheduledTask& last = lasts[problem_->jobs()[problem_->tasks()[task].job].order];
    if (scheduled.end >= last.end) last = scheduled;
  }
  Ticks makespan = 0;
  for (int order = 0; std::cmp_less(order, lasts.size()); ++order) {
    cost = cost + of_order(order, lasts[order].end, lasts[order].machine);
    makespan = std::max(makespan, lasts[order].end);
  }
  return cost + of_makespan(makespan);
}

Solution cheapest_of(const Problem& problem, const Criteria& criteria,
                     std::vector<Solution> solutions) {
  const CostModel model(problem, criteria, solutions.front());
  std::vector<Cost> costs;
  costs.reserve(solutions.size());
  for (const Solution& solution : solutions) costs.push_back(model.of(solution));
  const auto best = std::ranges::min_element(costs, &Cost::is_better_than);
  return std::move(solutions[best - costs.begin()]);
}

}  // namespace takt::planning
