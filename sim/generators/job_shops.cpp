#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "shop/text.h"
#include "sim/generators/shops.h"

// The standard job shops that are measured in a steady state: Poisson arrivals of one-off orders.

namespace takt::generators {
namespace {

/// The arrival process of a published experiment. `load` and `orders` are defaults.
struct SteadyStream {
  double load;
  /// The mean work that an order brings for each machine, in time units.
  double work_per_machine;
  int orders;
  /// The number of orders at each end of the run that are not measured. The first ones fill the
  /// shop, and the last ones keep it full while the measured orders finish.
  int unmeasured;
};

Arrivals& add_steady_arrivals(const SteadyStream& stream, ParameterReader& parameters,
                              Scenario& scenario) {
  const double load = parameters.number("load", stream.load, 0.01, 100);
  const std::int64_t orders = parameters.integer("orders", stream.orders, 1, kMaxOrders);
  const std::int64_t unmeasured =
      std::min<std::int64_t>(orders, stream.orders) * stream.unmeasured / stream.orders;
  scenario.measured_orders = {unmeasured + 1, orders - unmeasured};

  Arrivals& arrivals = scenario.arrivals.emplace();
  arrivals.every =
      Distribution::exponential(length_of(scenario.unit).real() * stream.work_per_machine / load);
  arrivals.count = orders;
  arrivals.terms.early_cost = parameters.number("early_cost", 0, 0, 1e9);
  return arrivals;
}

/// Returns the value of the parameter `due`, or nothing if it is "none".
std::optional<double> read_due_number(ParameterReader& parameters, double otherwise) {
  constexpr double kMaxDue = 10'000;
  const Parameter* given = parameters.find("due");
  if (given == nullptr || parse_number(given->value))
    return parameters.number("due", otherwise, 0, kMaxDue);
  if (given->value == "none") return std::nullopt;
  throw InputError(given->location,
                   fmt::format("due cannot be {}; write a number, as {}, or none for no due dates",
                               quote(given->value), otherwise));
}

/// Adds `count` stages of one machine each. It returns an operation for each, with no time yet.
std::vector<Operation> add_single_machines(int count, Scenario& scenario) {
  std::vector<Operation> operations;
  for (int i = 0; i < count; ++i) {
    const StageId stage = add_numbered_stage(scenario, 1);
    operations.push_back({.name = scenario.names.stages[stage],
                          .stage = stage,
                          .times = {{scenario.plant.stages.back().machines.front(), {}}}});
  }
  return operations;
}

/// Draws a product that has `count` different operations from `operations`, in random order.
template <typename DrawTime>
std::shared_ptr<const Product> draw_visits(const std::vector<Operation>& operations, int count,
                                           Random& random, DrawTime draw_time) {
  Part part;
  part.operations.reserve(count);
  for (const int index : draw_sample(count, static_cast<int>(operations.size()), random)) {
    part.route.push_back(add_operation(part, operations[index]));
    part.operations.back().times.front().time = draw_time();
  }
  return make_product({std::move(part)});
}

/// A 2-Erlang time that is drawn again if it is over 4.
double draw_cut_erlang(Random& random) {
  // The rate of each phase. It makes the mean 1 after long times are rejected.
  constexpr double kRate = 1.977;
  for (;;) {
    const double first = 1 - random.fraction();
    const double time = -std::log(first * (1 - random.fraction())) / kRate;
    if (time <= 4) return time;
  }
}

/// Draws an operation with a random set of eligible machines, which all take the same time.
Operation draw_flexible_operation(int number, int machines, Duration unit, Random& random) {
  Operation operation{.name = "op" + std::to_string(number), .stage = StageId(0)};
  const Duration time = unit * random.integer(1, 99);
  std::vector<int> eligible = draw_sample(random.integer(1, machines), machines, random);
  std::ranges::sort(eligible);
  operation.times.reserve(eligible.size());
  for (const int machine : eligible) operation.times.push_back({MachineId(machine), time});
  return operation;
}

}  // namespace

// Holthaus and Rajendran (1997).
PolicyDefaults job_shop(ParameterReader& parameters, Scenario& scenario) {
  const int machines = parameters.integer("machines", 10, 1, 1000);
  Arrivals& arrivals =
      add_steady_arrivals({.load = 0.85, .work_per_machine = 25, .orders = 3000, .unmeasured = 500},
                          parameters, scenario);
  arrivals.compose = [operations = add_single_machines(machines, scenario), machines,
                      factor = read_due_number(parameters, 4),
                      unit = length_of(scenario.unit)](Order& order, Random& random) {
    order.product =
        draw_visits(operations, machines, random, [&] { return unit * random.integer(1, 49); });
    if (!factor) return;
    const double allowance = order.product->critical_work().real() * *factor;
    order.due = order.arrival + Duration::nearest(std::min(allowance, kLongestTime.real()));
  };
  return {};
}

// Zhang, Mei and Zhang.
PolicyDefaults flexible_job_shop(ParameterReader& parameters, Scenario& scenario) {
  constexpr double kMeanWork = 5.5 * 50;
  const int machines = parameters.integer("machines", 10, 1, 1000);
  add_stage(scenario, "machining", "m", machines);
  Arrivals& arrivals = add_steady_arrivals(
      {.load = 0.85, .work_per_machine = kMeanWork / machines, .orders = 7000, .unmeasured = 1000},
      parameters, scenario);
  arrivals.compose = [machines, per_operation = read_due_number(parameters, 75),
                      unit = length_of(scenario.unit)](Order& order, Random& random) {
    Part part;
    const int count = random.integer(1, 10);
    part.operations.reserve(count);
    for (int i = 1; i <= count; ++i)
      part.route.push_back(add_operation(part, draw_flexible_operation(i, machines, unit, random)));
    order.product = make_product({std::move(part)});
    if (per_operation) order.due = order.arrival + unit.scaled(*per_operation * count);
    constexpr std::array kWeights{1.0, 2.0, 2.0, 2.0, 4.0};
    order.terms.late_cost = kWeights.at(random.integer(0, kWeights.size() - 1));
  };
  return {};
}

// Land; Thürer and others.
PolicyDefaults workload_shop(ParameterReader& parameters, Scenario& scenario) {
  const int machines = parameters.integer("machines", 6, 1, 1000);
  const double mean_visits = (1 + machines) / 2.0;
  Arrivals& arrivals = add_steady_arrivals({.load = 0.9,
                                            .work_per_machine = mean_visits / machines,
                                            .orders = 20'000,
                                            .unmeasured = 2500},
                                           parameters, scenario);
  arrivals.allowance = uniform_time(28, 36, scenario.unit);
  arrivals.compose = [operations = add_single_machines(machines, scenario), machines,
                      unit = length_of(scenario.unit)](Order& order, Random& random) {
    order.product = draw_visits(operations, random.integer(1, machines), random,
                                [&] { return unit.scaled(draw_cut_erlang(random)); });
  };
  return {};
}

}  // namespace takt::generators
