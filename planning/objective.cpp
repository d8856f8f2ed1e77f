#include "planning/objective.h"

#include <utility>

#include "shop/fatigue.h"

namespace takt::planning {
namespace {

double cost_of_orders(const Problem& problem, const Solution& solution, const auto& counts) {
  const std::vector<Ticks> ends = order_ends(problem, solution);
  double cost = cost_of_rejects(problem, solution.tasks);
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const Order& order = *problem.orders()[i].spec;
    if (order.due == kNever || !counts(problem.orders()[i])) continue;
    const double lateness = (Time(Duration(ends[i])) - order.due) / length_of(problem.shop().unit);
    cost += lateness * (lateness > 0 ? order.terms.late_cost : -order.terms.early_cost);
  }
  return cost;
}

}  // namespace

std::vector<Ticks> order_ends(const Problem& problem, const Solution& solution) {
  std::vector<Ticks> ends;
  ends.reserve(problem.orders().size());
  for (const Problem::OpenOrder& order : problem.orders()) ends.push_back(order.begun_end);
  for (const ScheduledTask& scheduled : solution.tasks) {
    Ticks& end = ends[problem.jobs()[problem.tasks()[scheduled.task].job].order];
    end = std::max(end, scheduled.end);
  }
  return ends;
}

double weighted_tardiness(const Problem& problem, std::span<const Ticks> order_ends) {
  double tardiness = 0;
  for (std::size_t i = 0; i < order_ends.size(); ++i) {
    const Order& order = *problem.orders()[i].spec;
    tardiness += order.terms.late_cost *
                 static_cast<double>(std::max<Ticks>(order_ends[i] - order.due.micros(), 0));
  }
  return tardiness;
}

double cost_of_rejects(const Problem& problem, std::span<const ScheduledTask> tasks) {
  const Snapshot& shop = problem.shop();
  std::vector<std::optional<Fatigue>> workers(shop.machines.size());
  std::vector<Ticks> rests_from(shop.machines.size(), shop.now.micros());
  double cost = 0;
  for (const ScheduledTask& scheduled : tasks) {
    const std::optional<Worker>& worker = shop.machines[scheduled.machine].worker;
    if (!worker) continue;
    std::optional<Fatigue>& slot = workers[scheduled.machine];
    Fatigue& fatigue = slot ? *slot : slot.emplace(*worker, shop.unit);
    const Snapshot::Job& job = *problem.jobs()[problem.tasks()[scheduled.task].job].source;
    const Part& part = job.part();
    const Ticks work = scheduled.setup + problem.time(scheduled.task, scheduled.machine);
    fatigue.rest(Duration(scheduled.end - work -
                          std::exchange(rests_from[scheduled.machine], scheduled.end)));
    fatigue.use_rates(part.fatigue, part.recovery);
    fatigue.work(Duration(work));
    cost += fatigue.rejects() * job.order_spec->terms.reject_cost;
  }
  return cost;
}

double cost_of(const Problem& problem, const Solution& solution) {
  return cost_of_orders(problem, solution, [](const Problem::OpenOrder& order) {
    return !order.final_jobs.empty() || !order.spec->running.empty();
  });
}

Score score_of(const Problem& problem, const Solution& solution, Objective objective) {
  if (objective == Objective::cost) {
    return {cost_of_orders(problem, solution, [](const auto&) { return true; }) *
            length_of(problem.shop().unit).real()};
  }
  const std::vector<Ticks> ends = order_ends(problem, solution);
  const double tardiness = weighted_tardiness(problem, ends);
  const Ticks makespan = ends.empty() ? 0 : std::ranges::max(ends);
  return objective == Objective::tardiness ? Score{tardiness}
                                           : Score{static_cast<double>(makespan), tardiness};
}

}  // namespace takt::planning
