#include "study/plan/make_snapshot.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "planning/solution.h"
#include "shop/breakdowns.h"
#include "shop/order_stream.h"
#include "shop/uptime.h"

namespace takt {
namespace {

void add_orders(const Scenario& scenario, Snapshot& shop) {
  OrderStream stream(scenario);
  if (!stream.size() && scenario.arrivals &&
      std::min(scenario.arrivals->until, scenario.until) == kNever)
    throw InputError({}, "a plan needs all its orders; give 'arrivals' a 'count' or an 'until'");
  std::size_t operations = 0;
  for (OrderNumber number = 0; auto order = stream.next(); ++number) {
    const auto order_spec = std::make_shared<const Order>(std::move(*order));
    const std::vector<Part>& parts = order_spec->product->parts;
    for (PartIndex part = 0; part < parts.size(); ++part) {
      operations += parts[part].operations.size();
      if (parts[part].is_job() && order_spec->cancel_at == kNever)
        shop.jobs.push_back({{number, part}, order_spec});
    }
    if (operations > kMaxPlannedOperations) {
      throw InputError({}, fmt::format("a plan holds at most {} operations; plan fewer orders",
                                       kMaxPlannedOperations));
    }
  }
}

void add_stops(const Scenario& scenario, Time horizon, Snapshot& shop) {
  for (Snapshot::Machine& machine : shop.machines) {
    const MachineId id = machine.profile.id;
    Breakdowns breakdowns(scenario.plant.machines[id.index()], scenario.names.machines[id],
                          scenario.seed);
    machine.stops.clear();
    for (Interval down = breakdowns.next().down; down.from < horizon;
         down = breakdowns.next().down) {
      machine.stops.push_back(down);
      if (machine.stops.size() > kMaxBreakdowns)
        throw InputError({}, "machine '" + scenario.names.machines[id] +
                                 "' breaks down too often to plan around");
    }
  }
}

/// Starts each running operation at its order's arrival. Call it again when the stops change.
void begin_running_work(Snapshot& shop) {
  for (Snapshot::Job& job : shop.jobs) {
    const Operation& first = job.part().operations.front();
    if (!first.is_underway) continue;
    const auto [id, left] = first.times.front();
    Snapshot::Machine& machine = shop.machines[id.index()];
    job.begun = {0};
    job.ready = machine.free =
        Availability(machine.profile.shifts, machine.stops)
            .finish(job.order_spec->arrival,
                    machine.slowness == 1 ? left : left.scaled(machine.slowness));
    machine.tooling = {job_key(job.order_spec->id, job.id.part), first.family, first.stage};
  }
}

/// Returns a time that is far beyond the end of any useful plan.
Time horizon_of(const Snapshot& shop) {
  constexpr double kMargin = 20;
  const planning::Problem problem(shop);
  Duration longest(planning::merge_paths(problem, planning::shortest_paths(problem)).makespan);
  longest = std::max(longest, end_of_running_work(shop).since_zero());
  for (const Snapshot::Job& job : shop.jobs) {
    if (job.order_spec->due != kNever)
      longest = std::max(longest, job.order_spec->due.since_zero());
  }
  return Time(Duration::nearest(std::min((longest.real() + 1) * kMargin, kLongestTime.real())));
}

}  // namespace

Snapshot make_snapshot(const Scenario& scenario) {
  const Plant& plant = scenario.plant;
  Snapshot shop{
      .unit = scenario.unit, .transport = plant.transport, .setup_ahead = plant.setup_ahead};
  bool breaks_down = false;
  for (const Machine& machine : plant.machines) {
    const MachineId id(shop.machines.size());
    shop.machines.push_back({.profile = {id, plant.setups_of(id), machine.shifts},
                             .worker = machine.worker,
                             .slowness = machine.variation.mean() * machine.slowness,
                             .tooling = {.family = machine.set_up_for}});
    breaks_down = breaks_down || machine.failures || !machine.breakdowns.empty();
  }
  add_orders(scenario, shop);
  begin_running_work(shop);
  for (Time drawn; breaks_down;) {
    const Time horizon = horizon_of(shop);
    if (horizon.since_zero() / 2 <= drawn.since_zero()) break;
    add_stops(scenario, drawn = horizon, shop);
    begin_running_work(shop);
  }
  return shop;
}

Scenario without_variation(Scenario scenario) {
  for (Machine& machine : scenario.plant.machines) {
    machine.variation = Distribution::fixed(machine.variation.mean());
    machine.rework.chance = 0;
  }
  return scenario;
}

Time end_of_running_work(const Snapshot& shop) {
  Time end;
  for (const Snapshot::Job& job : shop.jobs) {
    if (job.is_underway()) end = std::max(end, job.ready);
  }
  return end;
}

bool add_costs_if_none(Scenario& scenario) {
  constexpr double kAllowance = 1.3;  // eq. 15
  std::vector<Machine>& machines = scenario.plant.machines;
  if (scenario.arrivals ||
      std::ranges::any_of(machines, [](const Machine& each) { return each.worker.has_value(); }) ||
      std::ranges::any_of(scenario.orders, [](const Order& each) { return each.due != kNever; })) {
    return false;
  }
  Random random = Random(scenario.seed).of("costs");
  for (Machine& machine : machines) machine.worker = {.difficulty = random.between(0.01, 0.5)};
  const Duration unit = length_of(scenario.unit);
  for (Order& order : scenario.orders) {
    auto product = std::make_shared<Product>(*order.product);
    double work = 0;
    for (Part& part : product->parts) {
      part.fatigue = random.between(0.01, 0.1);
      part.recovery = random.between(0.1, 0.5);
      for (const Operation& operation : part.operations)
        work += std::ranges::max(operation.times, {}, &MachineTime::time).time / unit;
    }
    order.product = std::move(product);
    const double allowance = std::floor(kAllowance * work * order.terms.quantity.real());
    order.due = order.arrival + unit.scaled(std::min(allowance, kLongestTime / unit));
    for (double* cost : {&order.terms.early_cost, &order.terms.late_cost, &order.terms.reject_cost})
      *cost = random.between(0.01, 0.25);
  }
  return true;
}

}  // namespace takt
