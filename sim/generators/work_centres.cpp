#include <algorithm>
#include <cmath>
#include <utility>

#include "sim/generators/shops.h"

// The flexible job shop of Liu, Piplani and Toro (2022). All its times are whole time units.

namespace takt::generators {
namespace {

constexpr int kCentreMachines = 2;
constexpr int kCentreMeanTime = 15;

/// Each machine's time is within `spread` of the mean.
std::shared_ptr<const Product> draw_centre_product(const std::vector<int>& route, int spread,
                                                   const Scenario& scenario, Random& random) {
  Part part;
  for (const int centre : route) {
    Operation operation{.name = scenario.names.stages[StageId(centre)], .stage = StageId(centre)};
    for (const MachineId machine : scenario.plant.stages[centre].machines) {
      const int time = kCentreMeanTime + random.integer(-spread, spread);
      operation.times.push_back({machine, length_of(scenario.unit) * time});
    }
    part.route.push_back(add_operation(part, std::move(operation)));
  }
  return make_product({std::move(part)});
}

}  // namespace

PolicyDefaults work_centres(ParameterReader& parameters, Scenario& scenario) {
  const int spread = parameters.word("times", {"wide", "narrow"}) == "wide" ? 10 : 5;
  const double loosest = parameters.word("due", {"tight", "loose"}) == "tight" ? 2 : 3;
  const double load = parameters.number("load", 0.9, 0.01, 100);
  const int centres = parameters.integer("stages", 3, 1, 100);
  const int orders = parameters.integer("orders", 120, 1, kMaxListedOrders / centres);
  const double early_cost = parameters.number("early_cost", 0, 0, 1e9);
  for (int i = 0; i < centres; ++i) add_numbered_stage(scenario, kCentreMachines);

  const Duration unit = length_of(scenario.unit);
  const auto gap = Distribution::exponential(kCentreMeanTime / (kCentreMachines * load));
  Time arrival;
  for (int i = 0; i < orders; ++i) {
    Random random = Random(scenario.seed).of("work-centres").of(i);
    std::vector<int> route = draw_sample(centres, centres, random);
    // The shop starts with one order for each machine of each centre.
    if (const int first = i / kCentreMachines; first < centres) {
      std::iter_swap(route.begin(), std::ranges::find(route, first));
    } else {
      arrival += unit * std::llround(gap.draw(random));
    }
    Order order{.id = std::to_string(i + 1),
                .product = draw_centre_product(route, spread, scenario, random),
                .arrival = arrival,
                .terms = {.early_cost = early_cost}};
    const double work = order.product->critical_work() / unit;
    order.due = arrival + unit * std::llround(work * random.between(1, loosest));
    if (order.due > Time(kLongestTime)) break;
    scenario.orders.push_back(std::move(order));
  }
  return {};
}

}  // namespace takt::generators
