// Properties of every shop and policy. RC_PARAMS="seed=N max_success=M" tries others.

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/routing/routing_rule.h"
#include "coordinator/release/release_rule.h"
#include "support/run.h"

namespace takt {
namespace {

Scenario tangle(std::uint32_t seed, int orders, Lines settings = {}) {
  settings.push_back("seed=" + std::to_string(seed));
  settings.push_back("generate.orders=" + std::to_string(orders));
  return scenario_of("generate: {shop: tangle}", settings);
}

/// What is wrong with a run of the scenario, or nothing.
std::string fault_of(const Scenario& scenario) {
  const RunResult result = simulate(scenario, {.record = true});
  for (const OrderRecord& order : result.record.orders) {
    const bool may_be_cancelled = scenario.cancellations.contains(order.id);
    if (order.status == OrderRecord::Status::completed) continue;
    if (order.status == OrderRecord::Status::cancelled && may_be_cancelled) continue;
    return "order " + order.id + " did not finish";
  }
  if (result.record.orders.size() != scenario.orders.size()) return "an order is missing";
  for (const MachineTimes& m : result.summary.machines) {
    if (Time(m.working + m.setup + m.down + m.off_shift + m.idle) != result.summary.end) {
      return "a machine's times do not add up";
    }
  }
  const auto violations = check_schedule(scenario, result.record.schedule);
  return violations.empty() ? "" : violations.front().text;
}

TEST(Tangle, EveryOrderFinishesAndTheCheckerPasses) {
  for (std::uint32_t seed = 1; seed <= 3000; ++seed) {
    ASSERT_EQ(fault_of(tangle(seed, 12)), "") << "takt sim examples/tangle.yaml --seed " << seed;
  }
}

RC_GTEST_PROP(Tangle, AnyRulesCombineOrAreRefused, (std::uint32_t seed)) {
  const int orders = *rc::gen::inRange(1, 60).as("orders");
  const auto any = [](const std::vector<Listing>& rules) {
    return rules[*rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, rules.size()))]
        .name;
  };
  const std::string release = any(list_release_rules());
  const std::string routing = any(list_routing_rules());
  const Scenario scenario = tangle(seed, orders,
                                   {"policy.release=" + release, "policy.routing=" + routing,
                                    "policy.dispatch=" + any(list_dispatch_rules())});
  if ((release_traits({release}).has_norm && routing_traits({routing}).basis != Basis::release) ||
      (release == kByPlan) != (routing == kByPlan)) {
    RC_ASSERT_THROWS_AS(simulate(scenario), InputError);
  } else {
    RC_ASSERT(fault_of(scenario) == std::string());
  }
}

}  // namespace
}  // namespace takt
