#include <utility>

#include "planning/bounds/bounds.h"
#include "planning/bounds/group_capacity.h"

// A lower bound on the weighted tardiness. Each order is at least as late as if it were alone. To
// that it adds the most that waiting at any one group of machines must cost.

namespace takt::planning {
namespace {

/// One order's work at a group of machines.
struct Demand {
  double work = 0;
  /// If that work ends later, the order is later by as much than it would be alone.
  Ticks due = kEndless;
  double weight = 0;
};

/// The least total tardiness of the demands that `counts` selects. The Nth to end cannot do so
/// before the N smallest are done, and is at best the one with the Nth due date (Chu 1992).
double least_tardiness(const GroupCapacity& capacity, std::span<const Demand> by_work,
                       std::span<const Demand> by_due, const auto& counts) {
  double work = 0;
  double tardiness = 0;
  auto next = by_due.begin();
  for (const Demand& demand : by_work) {
    if (!counts(demand)) continue;
    next = std::find_if(next, by_due.end(), counts);
    work += demand.work;
    tardiness += static_cast<double>(std::max<Ticks>(capacity.time_for(work) - next++->due, 0));
  }
  return tardiness;
}

/// Each step from one weight to a higher one is paid by all the orders that have at least the
/// higher one. Leaving out those that are due last may raise their bound.
double least_weighted_tardiness(const GroupCapacity& capacity, std::vector<Demand> by_work) {
  const std::size_t steps = by_work.size() > 2000 ? 2 : 8;
  std::vector<Demand> by_due = by_work;
  std::vector<Demand> by_weight = by_work;
  std::ranges::sort(by_work, {}, &Demand::work);
  std::ranges::sort(by_due, {}, &Demand::due);
  std::ranges::sort(by_weight, {}, &Demand::weight);
  double bound = 0;
  double paid = 0;
  for (std::size_t level = 0; level < steps; ++level) {
    const double weight = by_weight[by_weight.size() * level / steps].weight;
    if (weight == paid) continue;
    double most = 0;
    for (std::size_t share = 1; share <= steps; ++share) {
      const Ticks due = by_due[(by_due.size() - 1) * share / steps].due;
      most = std::max(most, least_tardiness(capacity, by_work, by_due, [&](const Demand& demand) {
                        return demand.weight >= weight && demand.due <= due;
                      }));
    }
    bound += (weight - std::exchange(paid, weight)) * most;
  }
  return bound;
}

std::vector<Demand> demands_of(const Problem& problem, std::span<const RequiredTask> tasks,
                               std::span<const Ticks> earliest_ends) {
  std::vector<Demand> demands;
  int last = kNone;
  for (const RequiredTask& required : tasks) {
    const int number = problem.jobs()[required.task->job].order;
    const Order& order = *problem.orders()[number].spec;
    if (order.due == kNever || order.terms.late_cost <= 0) continue;
    const Ticks due = std::max(order.due.micros(), earliest_ends[number]) - required.tail;
    if (std::exchange(last, number) != number) demands.push_back({0, due, order.terms.late_cost});
    demands.back().work += static_cast<double>(required.task->least_time);
    demands.back().due = std::max(demands.back().due, due);
  }
  return demands;
}

}  // namespace

double tardiness_bound(const Problem& problem) {
  if (!problem.has_due_dates()) return 0;
  const RequiredWork required(problem);
  std::vector<Ticks> ends = required.earliest_ends();
  for (std::size_t i = 0; i < ends.size(); ++i)
    ends[i] = std::max(ends[i], problem.orders()[i].begun_end);
  double of_waiting = 0;
  for (const std::vector<int>& group : required.groups()) {
    const std::vector<RequiredTask> tasks = required.tasks_of(group);
    std::vector<Demand> demands = demands_of(problem, tasks, ends);
    if (demands.empty()) continue;
    const GroupCapacity capacity(problem, group, tasks, required.groups().size());
    of_waiting = std::max(of_waiting, least_weighted_tardiness(capacity, std::move(demands)));
  }
  return weighted_tardiness(problem, ends) + of_waiting;
}

}  // namespace takt::planning
