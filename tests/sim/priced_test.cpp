#include <fmt/core.h>
#include <gtest/gtest.h>

#include "support/run.h"

namespace takt {
namespace {

const std::string kTwoSpeeds = R"(
stages: {cut: [quick, slow]}
products: {bar: {route: [{stage: cut, time: {quick: 10, slow: 30}}]}}
orders: [{id: A, product: bar, due: 21}]
policy: {routing: priced}
)";

TEST(Priced, HasItsOwnDispatchRule) {
  const Policy policy = CheckedRun(kTwoSpeeds).summary.policy;
  EXPECT_EQ(policy.release.name + " " + policy.routing.name + " " + policy.dispatch.name,
            "immediate priced window");
}

TEST(Priced, WeighsAMissByItsCost) {
  EXPECT_EQ(CheckedRun(kTwoSpeeds).rows(), Lines{"A cut slow 0-30"});  // 9 late, not 11 early
  EXPECT_EQ(CheckedRun(kTwoSpeeds, {"orders.0.late_cost=3"}).rows(), Lines{"A cut quick 0-10"});
  EXPECT_EQ(CheckedRun(kTwoSpeeds, {"orders.0.early_cost=0", "orders.0.due=99"}).rows(),
            Lines{"A cut quick 0-10"});
}

TEST(Priced, SpendsNoSlackOnABusyMachine) {
  const std::string shop = R"(
policy: {routing: priced}
stages: {cut: [busy, spare], pack: [bench]}
products:
  filler: {route: [{stage: cut, time: {busy: 10}}]}
  bar: {route: [{stage: cut, time: {busy: 30, spare: 10}}, {stage: pack, time: 1}, {stage: pack, time: 1}]}
orders: [{id: A, product: bar, arrival: 400, due: 432})";
  std::string fillers;
  for (int i = 0; i < 40; ++i) fillers += fmt::format(", {{id: f{}, product: filler}}", i);
  EXPECT_EQ(CheckedRun(shop + "]").rows().front(), "A cut busy 400-430");
  EXPECT_EQ(CheckedRun(shop + fillers + "]").rows().at(40), "A cut spare 400-410");
}

TEST(Hold, TimesTheReleaseAndTheLastOperation) {
  const CheckedRun run(kTwoSpeeds, {"policy.hold=true", "orders.0.due=110"});
  EXPECT_EQ(run.releases(), "A 30");  // 0.3 of the 100 that it can spare
  EXPECT_EQ(run.rows(), Lines{"A cut quick 100-110"});
}

TEST(Hold, MakesRoomForTwoJobsAndForTheEndOfAShift) {
  const std::string shop = R"(
start: 2026-03-02
stages: {cut: [saw]}
products: {bar: {route: [{stage: cut, time: 10}]}}
orders: [{id: A, product: bar, due: 100}, {id: B, product: bar, due: 105}]
policy: {routing: {rule: priced, hold: true}}
)";
  EXPECT_EQ(CheckedRun(shop).rows(), (Lines{"A cut saw 85-95", "B cut saw 95-105"}));
  EXPECT_EQ(CheckedRun(shop, {"machines.saw.shifts=00:00-01:00",
                              "orders=[{id: A, product: bar, due: 100}]"})
                .rows(),
            Lines{"A cut saw 50-60"});
}

TEST(Priced, DecidesTheSameInSecondsAndInHours) {
  for (const char* hold : {"false", "true"}) {
    const auto turns = [&](const std::string& unit) {
      const CheckedRun run("generate: {shop: flow-shop, stages: 6, orders: 150, due: variable}",
                           {"time_unit=" + unit, std::string("policy.hold=") + hold});
      std::vector<std::pair<std::string, MachineId>> all;
      for (const ScheduledOperation& row : run.record.schedule)
        all.emplace_back(row.order, row.machine);
      return all;
    };
    EXPECT_EQ(turns("second"), turns("hour"));
  }
}

TEST(Promises, FourInFiveAreKeptOnEachKindOfShop) {
  for (const char* shop : {"flow-shop, orders: 2000", "flow-line", "mould-shop, orders: 1000"}) {
    const Summary summary =
        simulate(scenario_of(fmt::format("generate: {{shop: {}}}", shop))).summary;
    EXPECT_NEAR(summary.percent_as_promised.value(), 80, 5) << shop;
    EXPECT_LT(summary.mean_promise_width, 1.5 * summary.mean_flow_time) << shop;
  }
}

}  // namespace
}  // namespace takt
