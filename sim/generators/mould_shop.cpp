#include <algorithm>
#include <utility>

#include "sim/generators/shops.h"

// The tyre-mould shop of Zhong et al. (2020), tables 1 and 3.

namespace takt::generators {
namespace {

constexpr int kMachines = 8;
constexpr double kMeanRepair = 5;

/// Draws an operation with one to three eligible machines, each with its own time.
Operation draw_operation(std::string name, const Distribution& time, Random& random) {
  Operation operation{.name = std::move(name), .stage = StageId(0)};
  int wanted = random.integer(1, 3);
  operation.times.reserve(wanted);
  for (int machine = 0; wanted > 0; ++machine) {
    if (random.integer(1, kMachines - machine) > wanted) continue;
    operation.times.push_back({MachineId(machine), time.draw_time(random)});
    --wanted;
  }
  return operation;
}

/// Draws a part with three or four alternative routes, "a" to "d". They all have the same number of
/// operations, from three to five.
Part draw_part(std::string name, const Distribution& time, Random& random) {
  Part part{.name = std::move(name), .parent = 0};
  std::vector<Route> routes(random.integer(3, 4));
  const int length = random.integer(3, 5);
  part.operations.reserve(routes.size() * length);
  char route_name = 'a';
  for (Route& route : routes) {
    for (int i = 1; i <= length; ++i) {
      route.push_back(
          add_operation(part, draw_operation(route_name + std::to_string(i), time, random)));
    }
    ++route_name;
  }
  part.route.push_back(Step::of_branches(Step::Kind::one_of, std::move(routes)));
  return part;
}

}  // namespace

PolicyDefaults mould_shop(ParameterReader& parameters, Scenario& scenario) {
  const Duration unit = length_of(scenario.unit);
  const double disturbance = parameters.number("disturbance", 0, 0, 0.9);
  // Every machine is multifunctional, so they form one stage. Each operation lists its machines.
  add_stage(scenario, "machining", "m", kMachines);
  for (Machine& machine : scenario.plant.machines) {
    if (disturbance == 0) break;
    const double uptime = std::min(kMeanRepair * (1 - disturbance) / disturbance, 1e6);
    machine.failures = {Distribution::exponential(unit.scaled(uptime).real()),
                        Distribution::exponential(unit.scaled(kMeanRepair).real())};
    machine.rework.chance = disturbance;
  }

  Arrivals& arrivals = scenario.arrivals.emplace();
  arrivals.every =
      Distribution::exponential(unit.real() / parameters.number("rate", 0.45, 0.001, 1000));
  Duration duration = parameters.positive_time("duration", 10'800);
  if (parameters.find("orders") != nullptr) {
    arrivals.count = parameters.integer("orders", 1, 1, kMaxOrders);
    duration = Duration::nearest(std::min(
        arrivals.every.mean() * static_cast<double>(*arrivals.count), kLongestTime.real()));
  } else {
    arrivals.until = Time(duration);
  }
  arrivals.allowance = uniform_time(30, 60, scenario.unit);
  arrivals.terms.early_cost = parameters.number("early_cost", 0, 0, 1e9);
  arrivals.rush_chance = disturbance;
  arrivals.compose = [time = uniform_time(0.8, 1.2, scenario.unit)](Order& order, Random& random) {
    std::vector<Part> parts(1);
    const int count = random.integer(2, 6);
    for (int i = 1; i <= count; ++i)
      parts.push_back(draw_part("part" + std::to_string(i), time, random));
    order.product = make_product(std::move(parts));
  };

  scenario.warm_up = Time(std::min(unit * 2400, duration / 9 * 2));
  scenario.policy.breakdowns = OnBreakdown::wait;
  return {.dispatch = "pst"};
}

}  // namespace takt::generators
