// Small shops whose schedules are worked by hand: time, setups, shifts and disturbances.

#include <cmath>

#include "sim/small_shops.h"
#include "support/run.h"

namespace takt {
namespace {

TEST(Clock, TenTenthsEndAtExactlyOne) {
  std::string route = "{stage: cut, time: 0.1}";
  for (int i = 1; i < 10; ++i) route += ", {stage: cut, time: 0.1}";
  EXPECT_EQ(CheckedRun(kOneMachine, {"products.p.route=[" + route + "]"}).summary.makespan,
            minute(1));
}

TEST(Clock, AnOperationOfNoDurationTakesItsTurn) {
  const CheckedRun run(kOneMachine,
                       {"products.q.route=[{stage: cut, time: 0}]",
                        "orders=[{id: A, product: p}, {id: B, product: q, arrival: 2}]"});
  EXPECT_EQ(run.rows(), (Lines{"A cut m 0-10", "B cut m 10-10"}));
}

TEST(Clock, DispatchSeesEveryJobOfTheInstant) {
  // B comes from another stage just as the machine falls free, and is more urgent than C.
  const CheckedRun run(R"(
    stages: {cut: [m], saw: [s]}
    products:
      p: {route: [{stage: cut, time: 10}]}
      q: {route: [{stage: saw, time: 10}, {stage: cut, time: 10}]}
    orders: [{id: A, product: p, due: 10}, {id: B, product: q, due: 20}, {id: C, product: p, due: 90}]
    policy: {dispatch: edd})");
  EXPECT_EQ(run.rows(), (Lines{"A cut m 0-10", "B saw s 0-10", "B cut m 10-20", "C cut m 20-30"}));
}

TEST(Clock, AJobRunningAtTheEndIsReportedAsUnfinished) {
  const CheckedRun run(kOneMachine, {"until=4"});
  EXPECT_EQ(run.rows(), Lines{"A cut m 0-4 unfinished"});
  EXPECT_EQ(run.summary.unfinished, 1);
  EXPECT_EQ(run.record.orders.at(0).status, OrderRecord::Status::unfinished);
}

TEST(Setups, AFirstJobSetupIsChargedOnlyToTheFirstJob) {
  const CheckedRun run(
      kOneMachine,
      {"setups=[{to: steel, time: 4}]",
       "orders=[{id: A, product: p, arrival: 50}, {id: B, product: p, arrival: 100}]"});
  EXPECT_EQ(run.rows(), (Lines{"A cut m 54-64 setup 4", "B cut m 100-110"}));
}

TEST(Setups, TheyDependOnTheSequence) {
  const CheckedRun run(
      kOneMachine, {"setups=[{from: steel, to: brass, time: 6}, {from: brass, to: steel, time: 2}]",
                    "orders=[{id: A, product: p}, {id: B, product: q}, {id: C, product: p}]",
                    "policy.dispatch=fifo"});
  EXPECT_EQ(run.rows(), (Lines{"A cut m 0-10", "B cut m 16-26 setup 6", "C cut m 28-38 setup 2"}));
}

TEST(Setups, ForecastsCountThem) {
  // On m1, B would end at 10 + 20 + 10, and on m2 at 35.
  const CheckedRun run(
      kTwoMachines, {"products={p: {route: [{stage: cut, time: {m1: 10, m2: 35}, family: steel}]},"
                     "          q: {route: [{stage: cut, time: {m1: 10, m2: 35}, family: brass}]}}",
                     "orders=[{id: A, product: p}, {id: B, product: q}]",
                     "setups=[{from: steel, to: brass, time: 20}]"});
  EXPECT_EQ(run.rows(), (Lines{"A cut m1 0-10", "B cut m2 0-35"}));
}

TEST(Setups, QuantityMultipliesOnlyTheProcessing) {
  const CheckedRun run(
      kOneMachine, {"setups=[{to: steel, time: 4}]", "orders=[{id: A, product: p, quantity: 3}]"});
  EXPECT_EQ(run.rows(), Lines{"A cut m 4-34 setup 4"});
}

TEST(Setups, OneResumesAfterTwoBreakdownsAndIsCountedOnce) {
  const CheckedRun run(
      kOneMachine, {"setups=[{to: steel, time: 6}]",
                    "events=[{at: 1, breakdown: m, repair: 5}, {at: 8, breakdown: m, repair: 2}]"});
  EXPECT_EQ(run.rows(), Lines{"A cut m 13-23 setup 6"});
  const MachineTimes& times = run.summary.machines.at(0);
  EXPECT_EQ(times.setup, minutes(6));
  EXPECT_EQ(times.down, minutes(7));
  EXPECT_EQ(times.working, minutes(10));
}

Lines rows_in_hours(const std::string& shifts, const std::string& time) {
  return CheckedRun(kOneMachine, {"time_unit=hour", "machines.m.shifts=" + shifts,
                                  "products.p.route=[{stage: cut, time: " + time + "}]"})
      .rows();
}

TEST(Shifts, AnEightHourOperationPausesBetweenSevenHourShifts) {
  EXPECT_EQ(rows_in_hours("[mon-fri 06:00-13:00]", "8"), Lines{"A cut m 6-31"});
}

TEST(Shifts, WholeDaysLoseNoMinute) {
  EXPECT_EQ(rows_in_hours("[mon-sun 00:00-24:00]", "400"), Lines{"A cut m 0-400"});
  EXPECT_EQ(rows_in_hours("[mon-fri 00:00-24:00]", "121"), Lines{"A cut m 0-169"});
}

TEST(Shifts, OneMayRunPastMidnight) {
  EXPECT_EQ(rows_in_hours("[mon-fri 22:00-06:00]", "9"), Lines{"A cut m 22-47"});
  EXPECT_EQ(rows_in_hours("[sun 22:00-06:00]", "7"), Lines{"A cut m 0-167"});
}

TEST(Shifts, ADayMayHaveNone) {
  EXPECT_EQ(rows_in_hours("[mon 08:00-12:00, wed 08:00-12:00]", "5"), Lines{"A cut m 8-57"});
}

TEST(Shifts, ForecastsCountTimeOffShift) {
  const CheckedRun run(kTwoMachines, {"start=2026-03-02 05:00", "orders=[{id: A, product: p}]",
                                      "machines.m1.shifts=[mon-fri 06:00-14:00]"});
  EXPECT_EQ(run.rows(), Lines{"A cut m2 0-35"});
  EXPECT_EQ(run.summary.machines.at(0).off_shift, minutes(35));
}

TEST(Breakdowns, TheQueueIsRoutedAgainOrWaits) {
  const std::string breakdown = "events=[{at: 5, breakdown: m1, repair: 100}]";
  for (const char* routing : {"policy.routing=best-fit", "policy.routing=priced"}) {
    EXPECT_EQ(CheckedRun(kTwoMachines, {breakdown, routing}).rows(),
              (Lines{"A cut m1 0-110", "B cut m2 5-40", "C cut m2 40-75"}));
  }
  EXPECT_EQ(
      CheckedRun(kTwoMachines, {breakdown, "policy={routing: priced, breakdowns: wait}"}).rows(),
      (Lines{"A cut m1 0-110", "B cut m1 110-120", "C cut m1 120-130"}));
}

TEST(Breakdowns, JobsWaitWhenEveryMachineIsBroken) {
  const CheckedRun run(
      kTwoMachines,
      {"events=[{at: 0, breakdown: m1, repair: 20}, {at: 0, breakdown: m2, repair: 90}]"});
  EXPECT_EQ(run.rows(), (Lines{"A cut m1 20-30", "B cut m1 30-40", "C cut m1 40-50"}));
}

TEST(Breakdowns, ThePolicyChangesNeitherThemNorTheArrivals) {
  const auto draws = [](const std::string& policy) {
    const CheckedRun run("generate: {shop: mould-shop, disturbance: 0.06, duration: 200}",
                         {"policy=" + policy, "until=200"});
    Lines lines;
    for (const Outage& outage : run.record.outages) lines.push_back(run.text(outage.interval.from));
    for (const OrderRecord& order : run.record.orders) lines.push_back(run.text(order.arrival));
    EXPECT_GT(run.record.outages.size(), 5);
    return lines;
  };
  EXPECT_EQ(draws("{release: prsa2}"), draws("{routing: brs, dispatch: spt}"));
}

TEST(Rework, AFailedOperationQueuesAgainOnceForItsShare) {
  const CheckedRun run(kOneMachine, {"rework=1", "policy={routing: priced, dispatch: fifo}",
                                     "orders=[{id: A, product: p}, {id: B, product: p}]"});
  EXPECT_EQ(run.rows(), (Lines{"A cut m 0-10 rework", "B cut m 10-20 rework", "A cut m 20-23",
                               "B cut m 23-26"}));
  EXPECT_EQ(run.record.schedule.back().attempt, 2);
}

TEST(Variation, RealTimesDifferFromForecasts) {
  const CheckedRun run(kOneMachine, {"variation=uniform(2, 3)"});
  EXPECT_EQ(run.record.orders.at(0).forecast, minute(10));
  EXPECT_GT(run.summary.makespan, minute(20));
  EXPECT_LT(run.summary.makespan, minute(30));
}

TEST(Fatigue, WorkTiresRestRestoresAndTirednessRejects) {
  const CheckedRun run(kOneMachine,
                       {"machines.m.worker={fatigue: 0.05, recovery: 0.3, difficulty: 2}",
                        "orders=[{id: A, product: p}, {id: B, product: p, arrival: 12}]"});
  const double after_first = 1 - std::exp(-0.5);
  const double after_second = 1 - (1 - after_first * std::exp(-0.6)) * std::exp(-0.5);
  EXPECT_NEAR(run.record.schedule.at(0).rejects, after_first * after_first, 1e-12);
  EXPECT_NEAR(run.record.schedule.at(1).rejects, after_second * after_second, 1e-12);
}

TEST(Overload, AFiniteListFinishesAndEndlessArrivalsStop) {
  const std::string shop = R"(
    stages: {cut: [m]}
    products: {p: {route: [{stage: cut, time: 10}]}}
    arrivals: {every: exp(4)})";
  const Summary finite = simulate(scenario_of(shop, {"arrivals.count=8000"})).summary;
  EXPECT_EQ(finite.completed, 8000);
  EXPECT_NE(finite.overload.find("Stage 'cut' is given 2"), std::string::npos) << finite.overload;
  const Summary endless = simulate(scenario_of(shop)).summary;
  EXPECT_NE(endless.overload.find("limit of 5000 open orders"), std::string::npos);
  EXPECT_EQ(endless.completed, endless.orders);
  const Summary coping =
      simulate(scenario_of(shop, {"arrivals={every: exp(11), count: 8000}"})).summary;
  EXPECT_EQ(coping.overload, "");
}

}  // namespace
}  // namespace takt
