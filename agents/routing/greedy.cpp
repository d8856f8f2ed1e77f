#include <algorithm>

#include "agents/routing/rules.h"

// Rules that learn nothing: each takes the option of least cost.

namespace takt::routing {
namespace {

template <typename Cost>
class Greedy : public RoutingRule {
 public:
  explicit Greedy(Cost cost) : cost_(cost) {}

  std::size_t choose(const RoutingInput& input) const override {
    return cheapest(input.options, [&](const Option& option) { return cost_(input, option); });
  }

 private:
  Cost cost_;
};

template <typename Cost>
Rule by_cost(Cost cost) {
  return std::make_unique<Greedy<Cost>>(cost);
}

/// The mean load over the option's machine and, for each operation still open after it, the least
/// loaded machine that can do it.
double mean_load_along_route(const RoutingInput& input, const Option& option) {
  const Part& part = *input.job->part;
  double total = option.backlog.real();
  int count = 1;
  for (OperationIndex later = 0; later < part.operations.size(); ++later) {
    if (!input.job->state.is_open_after(part, later, option.operation)) continue;
    std::optional<Duration> least;
    for (const Load& load : input.loads) {
      if (!part.operations[later].time_on(load.machine)) continue;
      least = std::min(least.value_or(load.backlog), load.backlog);
    }
    if (!least) continue;
    total += least->real();
    ++count;
  }
  return total / count;
}

}  // namespace

Rule earliest_finish(ParameterReader& /*parameters*/, const StageSettings& /*stage*/) {
  return by_cost([](const RoutingInput&, const Option& option) {
    return option.stay + option.remaining_work.work;
  });
}

Rule best_fit(ParameterReader& /*parameters*/, const StageSettings& /*stage*/) {
  constexpr double kPriceOfWork = 3;  // A longer route delays other jobs too.
  constexpr double kPriceOfLateness = 10;
  return by_cost([](const RoutingInput& input, const Option& option) {
    const Job& job = *input.job;
    const Duration rest = job.state.work_range_after(*job.part, option.operation).least;
    const Duration contested = rest + (option.backlog > Duration() ? option.time : Duration());
    const Time end = input.now + option.stay + option.remaining_work.work;
    const Duration late = end > job.due ? end - job.due : Duration();
    return option.stay + rest + contested.scaled(kPriceOfWork) + late.scaled(kPriceOfLateness);
  });
}

Rule sp(ParameterReader& /*parameters*/, const StageSettings& /*stage*/) {
  return by_cost([](const RoutingInput&, const Option& option) { return option.time; });
}

Rule sw(ParameterReader& /*parameters*/, const StageSettings& /*stage*/) {
  return by_cost([](const RoutingInput&, const Option& option) { return option.backlog; });
}

Rule smw_dynamic(ParameterReader& /*parameters*/, const StageSettings& /*stage*/) {
  return by_cost(&mean_load_along_route);
}

}  // namespace takt::routing
