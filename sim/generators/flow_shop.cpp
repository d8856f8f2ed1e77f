#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "shop/text.h"
#include "sim/generators/shops.h"
#include "sim/simulation.h"

// The hybrid flow shop of Weng, Wei and Fujimura (2012), table 1.

namespace takt::generators {
namespace {

/// The low and high loads that stand for the paper's two rates when the load is given as a number.
constexpr double kLowLoad = 0.8;
constexpr double kHighLoad = 1.1;
constexpr double kMinLoad = 0.01;
constexpr double kMaxLoad = 100;

void build_shop(Scenario& scenario, int stages, int products, Random random) {
  for (int s = 1; s <= stages; ++s) {
    add_numbered_stage(scenario, random.of("machines").of(s).integer(2, 10));
  }
  const Distribution time = uniform_time(2, 60, scenario.unit);
  for (int p = 1; p <= products; ++p) {
    Random times = random.of("times").of(p);
    Part part;
    for (int s = 0; s < stages; ++s) {
      Operation operation{.name = scenario.names.stages[StageId(s)], .stage = StageId(s)};
      for (const MachineId machine : scenario.plant.stages[s].machines) {
        operation.times.push_back({machine, time.draw_time(times)});
      }
      part.route.push_back(add_operation(part, std::move(operation)));
    }
    add_product(scenario, "p" + std::to_string(p), std::move(part));
  }
}

/// Returns orders per microsecond. A machine's capacity is the inverse of its mean time over all
/// products.
double capacity_of_tightest_stage(const Scenario& scenario) {
  double tightest = std::numeric_limits<double>::max();
  for (std::size_t s = 0; s < scenario.plant.stages.size(); ++s) {
    double capacity = 0;
    for (std::size_t m = 0; m < scenario.plant.stages[s].machines.size(); ++m) {
      double total = 0;
      for (const auto& product : scenario.products) {
        total += product->parts.front().operations[s].times[m].time.real();
      }
      capacity += static_cast<double>(scenario.products.size()) / total;
    }
    tightest = std::min(tightest, capacity);
  }
  return tightest;
}

Distribution gap_at(double load, const Scenario& scenario) {
  return Distribution::exponential(1 / (load * capacity_of_tightest_stage(scenario)));
}

Arrivals arrivals_for(const Scenario& scenario, bool variable_due, Random random) {
  std::vector<Duration> allowances;
  allowances.reserve(scenario.products.size());
  for (const auto& product : scenario.products) {
    allowances.push_back(product->critical_work().scaled(random.between(1, 2)));
  }
  Arrivals arrivals;
  arrivals.compose = [products = scenario.products, allowances, variable_due](
                         Order& order, Random& order_random) {
    const int p = order_random.integer(0, static_cast<int>(products.size()) - 1);
    order.product = products[p];
    order.due =
        order.arrival + allowances[p].scaled(variable_due ? order_random.between(0.8, 1.8) : 1);
  };
  return arrivals;
}

/// The load at which `percent` of the paper's 500 orders are late when they are served first come,
/// first served, found by bisection.
double pilot_load(Scenario pilot, Arrivals arrivals, double percent) {
  constexpr int kHalvings = 12;
  constexpr int kRuns = 3;
  pilot.policy = {.routing = {"first-idle"}};
  arrivals.count = 500;
  const Random seeds = Random(pilot.seed).of("pilot");
  double low = kMinLoad;
  double high = kMaxLoad;
  for (int halving = 0; halving < kHalvings; ++halving) {
    const double load = std::sqrt(low * high);
    arrivals.every = gap_at(load, pilot);
    pilot.arrivals = arrivals;
    double tardy = 0;
    for (int run = 0; run < kRuns; ++run) {
      pilot.seed = seeds.of(run).bits();
      tardy += simulate(pilot).summary.percent_tardy / kRuns;
    }
    (tardy < percent ? low : high) = load;
  }
  return std::sqrt(low * high);
}

}  // namespace

PolicyDefaults flow_shop(ParameterReader& parameters, Scenario& scenario) {
  const Random random = Random(scenario.seed).of("flow-shop");
  const int stages = parameters.integer("stages", 10, 1, 1000);
  build_shop(scenario, stages, parameters.integer("products", 15, 1, 1000), random);
  const bool variable_due = parameters.word("due", {"fixed", "variable"}) == "variable";
  Arrivals arrivals = arrivals_for(scenario, variable_due, random.of("due"));
  arrivals.count = parameters.integer("orders", 500, 1, kMaxOrders);

  std::optional<std::pair<double, double>> pilots;
  const auto read_load = [&](std::string_view key) {
    const Parameter* given = parameters.find(key);
    if (given == nullptr || parse_number(given->value)) {
      return parameters.number(key, kLowLoad, kMinLoad, kMaxLoad);
    }
    const bool low = parameters.word(key, {"pilot-low", "pilot-high"}) == "pilot-low";
    if (!pilots) pilots = {pilot_load(scenario, arrivals, 25), pilot_load(scenario, arrivals, 75)};
    return low ? pilots->first : pilots->second;
  };
  const double load = read_load("load");
  arrivals.every = gap_at(load, scenario);
  const int change_after = parameters.integer("change_after", 200, 0, kMaxOrders);
  if (parameters.find("later_load") != nullptr) {
    arrivals.change = {change_after, gap_at(read_load("later_load"), scenario)};
  }
  scenario.arrivals = std::move(arrivals);

  const auto [low, high] = pilots.value_or(std::pair(kLowLoad, kHighLoad));
  return {.ctf_beta = length_of(scenario.unit).scaled(5 * (low + high) / 2 / load),
          .routing = "priced"};
}

}  // namespace takt::generators
