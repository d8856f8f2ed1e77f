// The paths of jobs through small shops, worked by hand: machines, assemblies and choices of route.

#include "sim/small_shops.h"
#include "support/run.h"

namespace takt {
namespace {

TEST(Routing, ABurstIsSpreadOverTheMachines) {
  for (const std::string policy :
       {"{routing: brs}", "{routing: brs, forecasts: publish}", "{routing: mal}", "{routing: datc}",
        "{routing: first-idle}", "{routing: sw}", "{routing: smw}", "{routing: smw-dynamic}"}) {
    for (const std::string delay : {"0", "1s"}) {
      const CheckedRun run(R"(
        stages: {cut: [m1, m2, m3]}
        products: {p: {route: [{stage: cut, time: 10}]}}
        arrivals: {every: 0, count: 30})",
                           {"policy=" + policy, "network.delay=" + delay});
      for (const MachineTimes& machine : run.summary.machines) {
        EXPECT_EQ(machine.working, minutes(100)) << policy << delay;
      }
    }
  }
}

TEST(Routing, EachHopTakesTheNetworksDelay) {
  // To the stage, ask, forecast and to the machine; or two hops, where the stage asks nothing.
  EXPECT_EQ(CheckedRun(kOneMachine, {"network.delay=1", "policy.routing=priced"}).rows(),
            Lines{"A cut m 4-14"});
  EXPECT_EQ(
      CheckedRun(kOneMachine, {"network.delay=1", "policy={routing: priced, forecasts: publish}"})
          .rows(),
      Lines{"A cut m 2-12"});
  EXPECT_EQ(CheckedRun(kOneMachine, {"network.delay=1"}).rows(), Lines{"A cut m 2-12"});
}

TEST(Routing, FirstIdleTakesTheQuickestIdleMachine) {
  EXPECT_EQ(CheckedRun(kTwoMachines, {"policy.routing=first-idle"}).rows(),
            (Lines{"A cut m1 0-10", "B cut m2 0-35", "C cut m1 10-20"}));
}

TEST(Routing, AMachineOfTwoStagesAcceptsOneOfferAndDeclinesTheOther) {
  const CheckedRun run(R"(
    stages: {turn: [both], mill: [both, mill]}
    products:
      p: {route: [{stage: turn, time: 10}]}
      q: {route: [{stage: mill, time: {both: 3, mill: 8}}]}
    orders: [{id: A, product: p}, {id: B, product: q}]
    policy: {routing: first-idle})");
  EXPECT_EQ(run.rows(), (Lines{"A turn both 0-10", "B mill mill 0-8"}));
}

const std::string kAssembly = R"(
stages: {turn: [lathe], mill: [mill], fit: [bench]}
products:
  pump:
    parts:
      rotor: {route: [{stage: turn, time: 12}]}
      casing:
        parts:
          lid: {route: [{stage: mill, time: 2}]}
          body: {route: [{stage: mill, time: 3}]}
        route: [{stage: fit, time: 4}]
    route: [{stage: fit, time: 10}]
orders: [{id: A, product: pump}]
)";

TEST(Assembly, EachRouteStartsWhenItsPartsAreDone) {
  const CheckedRun run(kAssembly);
  EXPECT_EQ(run.rows(),
            (Lines{"A rotor/turn lathe 0-12", "A casing/lid/mill mill 0-2",
                   "A casing/body/mill mill 2-5", "A casing/fit bench 5-9", "A fit bench 12-22"}));
  EXPECT_EQ(run.summary.mean_assembly_delay, (3 + 0 + 3 + 0) / 4.0);
}

TEST(Assembly, PartsTravelToIt) {
  const CheckedRun run(kAssembly, {"transport=[{from: mill, to: fit, time: 6}, {time: 1}]"});
  EXPECT_EQ(run.rows().at(3), "A casing/fit bench 11-15");
  EXPECT_EQ(run.rows().at(4), "A fit bench 15-25");
}

TEST(Cancellation, RunningOperationsFinishAndNoOtherStarts) {
  const CheckedRun run(kAssembly, {"events=[{at: 1, cancel: A}]"});
  EXPECT_EQ(run.rows(), (Lines{"A rotor/turn lathe 0-12", "A casing/lid/mill mill 0-2"}));
  EXPECT_EQ(run.record.orders.at(0).status, OrderRecord::Status::cancelled);
}

TEST(Cancellation, ItComesTooLateForAFinishedOrder) {
  EXPECT_EQ(CheckedRun(kAssembly, {"events=[{at: 22, cancel: A}]"}).summary.completed, 1);
}

const std::string kChoices = R"(
stages: {mill: [mill], spark: [edm]}
products:
  block: {route: [{stage: mill, time: 30}]}
  either: {route: [one_of: [[{stage: mill, time: 10}], [{stage: spark, time: 25}]]]}
  both: {route: [any_order: [[{stage: mill, time: 10}], [{stage: spark, time: 25}]]]}
orders: [{id: A, product: block}, {id: B, product: either, arrival: 1}]
)";

TEST(Choices, OneOfIsChosenStepByStepOrAtRelease) {
  EXPECT_EQ(CheckedRun(kChoices).rows().at(1), "B spark edm 1-26");
  EXPECT_EQ(CheckedRun(kChoices, {"policy.routing=priced"}).rows().at(1), "B spark edm 1-26");
  EXPECT_EQ(CheckedRun(kChoices, {"policy.routing=sp"}).rows().at(1), "B mill mill 30-40");
  EXPECT_EQ(CheckedRun(kChoices, {"policy.routing=stpt"}).rows().at(1), "B mill mill 30-40");
  EXPECT_EQ(CheckedRun(kChoices, {"policy.routing=smw"}).rows().at(1), "B spark edm 1-26");
}

TEST(Choices, ALongerBranchOnABusyMachineIsTakenOnlyToBeOnTime) {
  const std::string spark = "products.spark={route: [{stage: spark, time: 5}]}";
  const auto last_row = [&](const std::string& due) {
    return CheckedRun(kChoices, {spark,
                                 "orders=[{id: A, product: block}, {id: S, product: spark}, "
                                 "{id: B, product: either, arrival: 1, due: " +
                                     due + "}]"})
        .rows()
        .back();
  };
  EXPECT_EQ(last_row("99"), "B mill mill 30-40");
  EXPECT_EQ(last_row("31"), "B spark edm 5-30");
}

TEST(Choices, AnyOrderStartsWhereThereIsRoom) {
  const CheckedRun run(kChoices,
                       {"orders=[{id: A, product: block}, {id: B, product: both, arrival: 1}]"});
  EXPECT_EQ(run.rows(), (Lines{"A mill mill 0-30", "B spark edm 1-26", "B mill mill 30-40"}));
}

TEST(Choices, SmwLooksAlongTheRouteAndSwOnlyAtItsStart) {
  // The loads are 0 and 30 along the first route, and 9 and 0 along the second.
  const std::string shop = R"(
    stages: {a: [a], b: [b], c: [c], d: [d]}
    products:
      long: {route: [{stage: b, time: 31}]}
      short: {route: [{stage: c, time: 10}]}
      either:
        route:
          - one_of:
              - [{stage: a, time: 1}, {stage: b, time: 1}]
              - [{stage: c, time: 1}, {stage: d, time: 1}]
    orders: [{id: A, product: long}, {id: B, product: short}, {id: C, product: either, arrival: 1}])";
  EXPECT_EQ(CheckedRun(shop, {"policy.routing=sw"}).rows().back(), "C b b 31-32");
  EXPECT_EQ(CheckedRun(shop, {"policy.routing=smw"}).rows().back(), "C d d 11-12");
  EXPECT_EQ(CheckedRun(shop, {"policy.routing=smw-dynamic"}).rows().back(), "C d d 11-12");
}

TEST(Choices, RsTakesEachRouteAboutEqually) {
  const CheckedRun run(R"(
    stages: {mill: [mill], spark: [edm]}
    products: {p: {route: [one_of: [[{stage: mill, time: 1}], [{stage: spark, time: 9}]]]}}
    arrivals: {every: 10, count: 400}
    policy: {routing: rs})");
  EXPECT_NEAR(run.summary.machines.at(0).working / kMinute, 200, 30);  // three deviations
}

}  // namespace
}  // namespace takt
