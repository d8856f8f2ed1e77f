#include <algorithm>
#include <utility>

#include "sim/generators/shops.h"

// The flexible flow line with sequence-dependent setups of Kia, Ghodsypour and Davoudpour (2017).

namespace takt::generators {
namespace {

constexpr double kShortest = 20;
constexpr double kLongest = 60;

/// Returns one operation per stage, which takes the same time on all the stage's machines.
std::vector<Operation> line_operations(const Scenario& scenario) {
  const Distribution time = uniform_time(kShortest, kLongest, scenario.unit);
  std::vector<Operation> operations;
  for (std::size_t s = 0; s < scenario.plant.stages.size(); ++s) {
    Operation& operation = operations.emplace_back(
        Operation{.name = scenario.names.stages[StageId(s)], .stage = StageId(s), .draws = {time}});
    for (const MachineId machine : scenario.plant.stages[s].machines) {
      operation.times.push_back({machine, time.mean_time()});
    }
  }
  return operations;
}

/// A job that would skip every stage is drawn again.
Part draw_route(const std::vector<Operation>& operations, double skip, Random& random) {
  Part part;
  while (part.route.empty()) {
    for (const Operation& operation : operations) {
      if (!random.chance(skip)) part.route.push_back(add_operation(part, operation));
    }
  }
  return part;
}

}  // namespace

PolicyDefaults flow_line(ParameterReader& parameters, Scenario& scenario) {
  const int stages = parameters.integer("stages", 8, 1, 1000);
  const int orders = parameters.integer("orders", 1450, 1, kMaxOrders);
  const double load = parameters.number("load", 0.95, 0.01, 100);
  const double setup_ratio = parameters.number("setup_ratio", 0.2, 0, 10);
  const double skip = parameters.number("skip", 0, 0, 0.9);

  Random random = Random(scenario.seed).of("flow-line");
  int fewest_machines = 5;
  for (int s = 1; s <= stages; ++s) {
    const int machines = random.integer(3, 5);
    fewest_machines = std::min(fewest_machines, machines);
    const StageId stage = add_numbered_stage(scenario, machines);
    if (setup_ratio == 0) continue;
    scenario.plant.setups.push_back(
        {.stage = stage,
         .time = uniform_time(kShortest * setup_ratio, kLongest * setup_ratio, scenario.unit)});
  }

  Arrivals& arrivals = scenario.arrivals.emplace();
  const double work = (kShortest + kLongest) / 2 * (1 + setup_ratio) * (1 - skip);
  const double gap = length_of(scenario.unit).real() * work / (load * fewest_machines);
  arrivals.every = Distribution::exponential(gap);
  arrivals.count = orders;
  arrivals.terms.early_cost = parameters.number("early_cost", 0, 0, 1e9);
  arrivals.work_factor = Distribution::uniform(1.5, 3);
  if (skip == 0) {
    arrivals.mix = {
        {add_product(scenario, "job", draw_route(line_operations(scenario), 0, random))}};
  } else {
    arrivals.compose = [operations = line_operations(scenario), skip](Order& order,
                                                                      Random& order_random) {
      order.product = make_product({draw_route(operations, skip, order_random)});
    };
  }
  scenario.warm_up = Time(Duration::nearest(gap * std::min(orders / 6, 250)));
  return {};
}

}  // namespace takt::generators
