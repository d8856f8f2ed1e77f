// Refuses a scenario whose run is certain to pass one of the limits of shop/run_limits.h. The
// estimates are optimistic, because the run itself refuses the other cases.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/scenario/sections.h"
#include "shop/run_limits.h"

namespace takt {
namespace {

/// Visits the operations that every order of the product must do.
template <typename Visit>
void each_certain_operation(const Product& product, const Visit& visit) {
  for (const Part& part : product.parts) {
    for (const Step& step : part.route) {
      if (step.branches.empty()) visit(part.operations[step.first]);
    }
  }
}

/// The shortest mean time between orders that the stages can keep up with.
double least_gap(const Scenario& scenario) {
  std::vector<double> work(scenario.plant.stages.size());
  double weights = 0;
  for (const Arrivals::Share& share : scenario.arrivals->mix) {
    weights += share.weight;
    each_certain_operation(*share.product, [&](const Operation& operation) {
      work[operation.stage.index()] += share.weight * operation.work_range().least.real();
    });
  }
  double gap = 0;
  for (std::size_t stage = 0; stage < work.size(); ++stage) {
    double speed = 0;
    for (const MachineId id : scenario.plant.stages[stage].machines) {
      const Machine& machine = scenario.plant.machines[id.index()];
      speed += 1 / (machine.slowness * machine.variation.mean());
    }
    gap = std::max(gap, work[stage] / weights / speed);
  }
  return gap;
}

void check_open_orders(const DocumentNode& node, const Scenario& scenario) {
  const Arrivals& arrivals = scenario.arrivals.value();
  if (arrivals.count.value_or(0) <= kMaxOpenJobs) return;
  const double needed_gap = arrivals.cancel_chance > 0 ? 0 : least_gap(scenario);
  double time_left =
      std::min({arrivals.until, scenario.until, Time(kLongestTime)}).since_zero().real();
  const auto check_phase = [&](std::int64_t count, const Distribution& every) {
    auto orders = static_cast<double>(count);
    const double gap = every.mean();
    if (gap > 0) orders = std::min(orders, time_left / gap);
    time_left -= orders * gap;
    const double open = gap == 0 ? orders : gap < needed_gap ? orders * (1 - gap / needed_gap) : 0;
    if (open <= kMaxOpenJobs) return;
    throw node.find("count")->bad_value(
        fmt::format("orders arrive faster than they can be made, so over {} would be open at "
                    "once; lower it, or raise 'every'",
                    kMaxOpenJobs));
  };
  const std::int64_t count = arrivals.count.value();
  const std::int64_t first = arrivals.change ? std::min(arrivals.change->after, count) : count;
  check_phase(first, arrivals.every);
  if (arrivals.change && time_left > 0) check_phase(count - first, arrivals.change->every);
}

/// Counts the breakdowns between two moments at which a run makes progress.
class BreakdownCheck {
 public:
  BreakdownCheck(const DocumentNode& machines, const Scenario& scenario)
      : machines_(&machines), scenario_(&scenario) {}

  void check(const Product& product, double quantity) {
    each_certain_operation(product, [&](const Operation& operation) {
      longest_ = std::max(longest_, operation.work_range().least.real() * quantity);
      const auto never_ends = [&](const MachineTime& option) {
        const Failures* failures = failures_of(option.machine);
        return failures != nullptr &&
               is_too_many(option.time.real() * quantity / uptime_of(*failures), *failures);
      };
      if (std::ranges::all_of(operation.times, never_ends))
        refuse(operation.times.front().machine, "during one operation");
    });
  }

  /// Call this last. A machine breaks down even while it has no work.
  void check_idle_machines(double first_arrival) const {
    for (std::size_t index = 0; index < scenario_->plant.machines.size(); ++index) {
      const Failures* failures = failures_of(MachineId(index));
      if (failures != nullptr &&
          is_too_many((first_arrival + longest_) / cycle_of(*failures), *failures))
        refuse(MachineId(index), "while the run waits for one order or operation");
    }
  }

 private:
  static double uptime_of(const Failures& failures) {
    return std::max(failures.uptime.mean(), 1.0);
  }
  static double cycle_of(const Failures& failures) {
    return uptime_of(failures) + std::max(failures.repair.mean(), 1.0);
  }

  /// Null if the machine has no random breakdowns.
  const Failures* failures_of(MachineId machine) const {
    const std::optional<Failures>& failures = scenario_->plant.machines[machine.index()].failures;
    return failures && failures->repair.mean() > 0 ? &*failures : nullptr;
  }

  bool is_too_many(double breakdowns, const Failures& failures) const {
    if (scenario_->until != kNever)
      breakdowns = std::min(breakdowns, scenario_->until.since_zero().real() / cycle_of(failures));
    return breakdowns > kMaxIdleBreakdowns;
  }

  /// It does nothing for failures that come from a generator.
  void refuse(MachineId machine, std::string_view when) const {
    const DocumentNode* node = machines_->find(scenario_->names.machines[machine]);
    if (node != nullptr) node = node->find("failures");
    if (node == nullptr) return;
    throw node->find("uptime")->bad_value(fmt::format(
        "the machine would break down over {} times {}; write a longer time, or set 'until'",
        kMaxIdleBreakdowns, when));
  }

  const DocumentNode* machines_;
  const Scenario* scenario_;
  double longest_ = 0;
};

void check_breakdowns(const DocumentNode& machines, const Scenario& scenario) {
  if (std::ranges::none_of(scenario.plant.machines,
                           [](const Machine& machine) { return machine.failures.has_value(); }))
    return;
  BreakdownCheck check(machines, scenario);
  std::map<const Product*, Quantity> largest_quantities;
  double first_arrival = scenario.orders.empty() ? 0 : HUGE_VAL;
  for (const Order& order : scenario.orders) {
    first_arrival = std::min(first_arrival, order.arrival.since_zero().real());
    if (!order.done.empty() || !order.running.empty() || scenario.cancellations.contains(order.id))
      continue;
    Quantity& largest = largest_quantities[order.product.get()];
    if (order.terms.quantity <= largest) continue;
    largest = order.terms.quantity;
    check.check(*order.product, largest.real());
  }
  if (const auto& arrivals = scenario.arrivals) {
    const double least = arrivals->quantity.is_fixed() ? 0 : 1;
    for (const Arrivals::Share& share : arrivals->mix)
      check.check(*share.product, std::max(arrivals->quantity.mean(), least));
  }
  check.check_idle_machines(first_arrival);
}

}  // namespace

void refuse_endless_work(const Fields& file, const Scenario& scenario) {
  if (const DocumentNode* node = file.find("arrivals"); node != nullptr && scenario.arrivals)
    check_open_orders(*node, scenario);
  if (const DocumentNode* node = file.find("machines")) check_breakdowns(*node, scenario);
}

}  // namespace takt
