// The parts of release, and each rule within a coordinator. The period is 4, the norm 8 and beta 4.

#include "coordinator/small_shop.h"

namespace takt {
namespace {

std::string order_ids_in(Pool& pool) {
  std::string ids;
  for (const auto& [key, entry] : pool.entries()) ids += entry.job->order_id;
  return ids;
}

TEST(Pool, SortsByTheDueDateLessAnAllowancePerOperation) {
  const SmallShop shop;
  Pool by_date(minutes(4));
  Pool by_arrival(std::nullopt);
  for (Pool* pool : {&by_date, &by_arrival}) {
    pool->add(shop.job(0, "single"));
    pool->add(shop.job(1, "single", minute(20)));  // 16
    pool->add(shop.job(2, "line", minute(22)));    // 14
  }
  EXPECT_EQ(order_ids_in(by_date), "CBA");
  EXPECT_EQ(order_ids_in(by_arrival), "ABC");
  EXPECT_EQ(by_date.planned_release(*shop.order("D", "kit", minute(30))), minute(22));
}

TEST(Pool, KnowsOnWhichMachinesItsJobsCouldStart) {
  const SmallShop shop;
  Pool pool(minutes(4));
  pool.add(shop.job(0, "line"));
  pool.add(shop.job(1, "either"));
  EXPECT_EQ(pool.starting_at(kC2).size(), 2U);
  EXPECT_EQ(pool.starting_at(kF).size(), 1U);
  EXPECT_EQ(pool.take(std::next(pool.entries().begin()))->order_id, "B");
  EXPECT_EQ(pool.starting_at(kC2).size(), 1U);
  EXPECT_TRUE(pool.starting_at(kF).empty());
}

TEST(Pool, DiscardsEveryPartOfOneOrder) {
  const SmallShop shop;
  Pool pool(minutes(4));
  pool.add(shop.job(0, "kit", minute(30), 1));
  pool.add(shop.job(0, "kit", minute(30), 2));
  pool.add(shop.job(1, "kit", minute(30), 1));
  pool.discard(0, *shop.order("A", "kit", minute(30)));
  EXPECT_EQ(order_ids_in(pool), "B");
}

/// A `line` job that is to take 4 minutes on c1, and then 10 on f.
JobPtr routed_line_job(OrderNumber number) {
  JobPtr job = SmallShop().job(number, "line");
  job->fix_route({{0, kC1}, {1, kF}});
  return job;
}

TEST(FloorView, DividesEachLoadByItsPositionInTheRoute) {
  FloorView floor({kC1, kC2, kF});
  floor.book(*routed_line_job(0), false);
  EXPECT_EQ(floor.load(kC1), minutes(4));
  EXPECT_EQ(floor.load(kC2), minutes(0));
  EXPECT_EQ(floor.load(kF), minutes(10.0 / 2));
}

TEST(FloorView, RepeatedAndLostProgressDoesNoHarm) {
  FloorView floor({kC1, kC2, kF});
  floor.book(*routed_line_job(0), false);
  floor.book(*routed_line_job(1), false);
  floor.on_progress({{0}, 1});
  floor.on_progress({{0}, 1});
  EXPECT_EQ(floor.load(kC1), minutes(4));
  EXPECT_EQ(floor.load(kF), minutes(10));
  floor.clear({1});
  floor.clear({1});
  EXPECT_EQ(floor.load(kC1), minutes(0));
  EXPECT_EQ(floor.load(kF), minutes(5));
  EXPECT_EQ(floor.jobs(), 1U);
}

TEST(FloorView, AMachineStarvesIfItIsIdleAndReachableWithNoJobOnItsWay) {
  FloorView floor({kC1, kC2, kF});
  EXPECT_FALSE(floor.is_starving(kC1));
  floor.on_status(kC1, status_of(2, false));
  floor.on_status(kC1, status_of(1, true));  // It is older.
  EXPECT_TRUE(floor.is_starving(kC1));
  floor.book(*routed_line_job(0), false);
  EXPECT_FALSE(floor.is_starving(kC1));
  floor.on_progress({{0}, 1});
  EXPECT_TRUE(floor.is_starving(kC1));
  floor.on_contact({Address::of(kC1), Contact::Change::silent});
  EXPECT_FALSE(floor.is_starving(kC1));

  // A machine that has restarted numbers its statuses from 1 again.
  floor.on_contact({Address::of(kC1), Contact::Change::restarted});
  EXPECT_FALSE(floor.is_starving(kC1));
  floor.on_status(kC1, status_of(1, false));
  EXPECT_TRUE(floor.is_starving(kC1));
}

/// The machines of the best route, while c1 has a load of 4 and f a load of 5.
std::string best_route(const std::string& routing, const std::string& product,
                       const RouteConstraints& constraints = {}) {
  const SmallShop shop("{routing: " + routing + "}");
  FloorView floor({kC1, kC2, kF});
  floor.book(*routed_line_job(0), false);
  std::vector<Sequence> cache;
  const auto route = ReleaseRouter(shop.coordinator().rules, floor)
                         .best(*shop.job(1, product), cache, constraints);
  if (!route) return "none";
  std::string text;
  for (const Assignment& step : *route)
    text += (text.empty() ? "" : " ") + shop.scenario.names.machines[step.machine];
  return text;
}

TEST(ReleaseRouter, StptTakesTheLeastTimeAndSmwTheLeastLoad) {
  EXPECT_EQ(best_route("stpt", "line"), "c1 f");
  EXPECT_EQ(best_route("stpt", "either"), "f");
  EXPECT_EQ(best_route("smw", "line"), "c2 f");
  EXPECT_EQ(best_route("smw", "either"), "c2");
}

TEST(ReleaseRouter, KeepsEveryLoadWithinTheNorm) {
  EXPECT_EQ(best_route("stpt", "single", {.norm = minutes(9)}), "c1");
  EXPECT_EQ(best_route("stpt", "single", {.norm = minutes(8)}), "c2");
  EXPECT_EQ(best_route("stpt", "single", {.norm = minutes(5)}), "none");
}

TEST(ReleaseRouter, StartsOnTheMachineThatIsAskedFor) {
  EXPECT_EQ(best_route("stpt", "line", {kC2}), "c2 f");
  EXPECT_EQ(best_route("stpt", "line", {kF}), "none");
}

TEST(ReleaseRouter, FixesAtMostTheFirstMachineIfTheStagesRoute) {
  EXPECT_EQ(best_route("sp", "line"), "");
  EXPECT_EQ(best_route("sp", "line", {kC2}), "c2");
}

/// At minute 1 it receives three orders, whose planned releases are 46, 36 and 56.
struct ThreeOrders : DrivenCoordinator {
  explicit ThreeOrders(const std::string& policy, Faults faults = Faults::scenario)
      : DrivenCoordinator(SmallShop(policy, faults)) {
    advance_to(minute(1));
    place("single", {{"A", minute(50)}, {"B", minute(40)}, {"C", minute(60)}});
  }

  std::string released_by(double time) {
    advance_to(minute(time));
    return released();
  }

  std::string released_on_status(MachineId machine, std::uint64_t number, bool busy) {
    receive(Address::of(machine), Status{status_of(number, busy)});
    return released();
  }
};

TEST(ReleaseHooks, ImmediateReleasesInOrderOfArrival) {
  EXPECT_EQ(ThreeOrders("{release: immediate}").released(), "A, B, C");
}

TEST(ReleaseHooks, ConwipReleasesTheMostPressingJobWhenOneComesBack) {
  ThreeOrders driven("{release: {rule: conwip, cap: 2}}");
  EXPECT_EQ(driven.released_by(100), "B, A");
  driven.finish("A");
  EXPECT_EQ(driven.released(), "C");
}

TEST(ReleaseHooks, ThePoolAndTheLoadOnTheFloorSurviveARestart) {
  ThreeOrders driven("{release: {rule: conwip, cap: 1}}", Faults::any);
  DrivenCoordinator restarted = driven.restarted();
  EXPECT_EQ(restarted.released(), "");
  restarted.receive(Address::of(kC1), std::move(driven.take<Handover>().at(0).second));
  EXPECT_EQ(restarted.released(), "A");
}

TEST(ReleaseHooks, BilReleasesAtTheLastReviewBeforeThePlannedDate) {
  ThreeOrders driven("{release: bil}");
  EXPECT_EQ(driven.released_by(35.9), "");
  EXPECT_EQ(driven.released_by(36), "B");
  EXPECT_EQ(driven.released_by(43.9), "");
  EXPECT_EQ(driven.released_by(44), "A");
}

TEST(ReleaseHooks, AnOrderThatIsCancelledInThePoolClosesAtOnce) {
  ThreeOrders driven("{release: bil}");
  driven.receive(Address::desk(), CancelOrder{"B"});
  EXPECT_EQ(driven.take<Closed>().at(0).second.order, 1U);
  EXPECT_EQ(driven.released_by(100), "A, C");
}

TEST(ReleaseHooks, TimedWaitsForALeadTimeOrForAShareOfTheSpareTime) {
  ThreeOrders by_lead("{release: {rule: timed, lead: 10}}");
  EXPECT_EQ(by_lead.released_by(29.9), "");
  EXPECT_EQ(by_lead.released_by(30), "B");

  ThreeOrders by_share("{release: {rule: timed, share: 0.5}}");  // 1 + (40 - 1 - 5.5) / 2
  EXPECT_EQ(by_share.released_by(17.7), "");
  EXPECT_EQ(by_share.released_by(17.75), "B");
}

TEST(ReleaseHooks, JustInTimeReleasesAMarginBeforeTheLatestStart) {
  // The work is 5, and the first margin is -0.22 ln(0.01) = 1.013 times that: 40 - 5 - 5.07.
  ThreeOrders driven("{goal: just-in-time}");
  EXPECT_EQ(driven.released_by(29.9), "");
  EXPECT_EQ(driven.released_by(30), "B");
}

TEST(ReleaseHooks, Pr1WaitsForRoomOnTheBestRoute) {
  ThreeOrders driven("{release: pr1}");
  EXPECT_EQ(driven.released_by(3.9), "");
  EXPECT_EQ(driven.released_by(9), "B on c1");
  driven.receive(Address::of(kC1), Progress{{1}, 1});
  EXPECT_EQ(driven.released_by(11.9), "");
  EXPECT_EQ(driven.released_by(12), "A on c1");
}

TEST(ReleaseHooks, Pr2TakesAnyRouteThatFits) {
  EXPECT_EQ(ThreeOrders("{release: pr2}").released_by(4), "B on c1, A on c2");
}

TEST(ReleaseHooks, AStarvingMachinePullsByTheBestRouteUnderPrsa1AndByAnyUnderPrsa2) {
  ThreeOrders prsa1("{release: prsa1}");
  EXPECT_EQ(prsa1.released_on_status(kC2, 1, false), "");
  EXPECT_EQ(prsa1.released_on_status(kC1, 1, false), "B on c1");
  EXPECT_EQ(ThreeOrders("{release: prsa2}").released_on_status(kC2, 1, false), "B on c2");
}

TEST(ReleaseHooks, SlarGivesABusyMachineOnlyOneUrgentJob) {
  ThreeOrders driven("{release: slar, routing: sp}");
  EXPECT_EQ(driven.released_on_status(kC1, 1, true), "");
  driven.advance_to(minute(46));
  EXPECT_EQ(driven.released_on_status(kC1, 2, true), "B on c1");
  EXPECT_EQ(driven.released_on_status(kC1, 3, true), "");
  EXPECT_EQ(driven.released_on_status(kC2, 1, false), "A on c2");
}

TEST(ReleaseHooks, APlanForTheMakespanReleasesEachJobAtItsPlannedStart) {
  // The shortest plan has one job on c2, and two on c1, from 1 and from 6.
  ThreeOrders driven("{release: {rule: plan, method: tabu}}");
  EXPECT_THAT(driven.released_by(5.9), testing::MatchesRegex(". on c1, . on c2|. on c2, . on c1"));
  EXPECT_THAT(driven.released_by(6), testing::MatchesRegex(". on c1"));
}

TEST(ReleaseHooks, APlanForTheGoalOnTimeReleasesEachJobAtOnce) {
  ThreeOrders driven("{release: plan}");
  EXPECT_THAT(driven.released_by(5.9), testing::MatchesRegex("A on c., B on c., C on c."));
}

TEST(ReleaseHooks, PlanSendsItsProgrammeToEveryMachineAndAgainToOneThatRestarts) {
  ThreeOrders driven("{release: plan}");
  EXPECT_THAT(driven.take_receivers<Programme>(),
              testing::ElementsAre(Address::of(kC1), Address::of(kC2), Address::of(kF)));
  driven.receive(Address::coordinator(), Contact{Address::of(kC2), Contact::Change::restarted});
  EXPECT_THAT(driven.take_receivers<Programme>(), testing::ElementsAre(Address::of(kC2)));
}

TEST(ReleaseHooks, PlanMovesWorkFromAMachineWithALongRepair) {
  DrivenCoordinator driven(SmallShop("{release: plan}"));
  driven.place("single", {{"A", kNever}});
  EXPECT_EQ(driven.released(), "A on c1");
  const MachineStatus broken{1, {.condition = Condition::broken, .repair = minutes(60)}};
  driven.receive(Address::of(kC1), Status{std::make_shared<MachineStatus>(broken)});
  EXPECT_EQ(driven.take<Programme>().back().second.itineraries->at(0).visits.at(0).machine, kC2);
}

TEST(ReleaseHooks, AnAssemblyGoesOutWithTheLastOfItsParts) {
  DrivenCoordinator driven(SmallShop("{release: {rule: conwip, cap: 1}}"));
  driven.place("kit", {{"A", kNever}});
  EXPECT_EQ(driven.released(), "Alid");
  driven.receive(Address::of(kFit), Progress{{0, 1}, 1, true});
  EXPECT_EQ(driven.released(), "Apin, A");
}

}  // namespace
}  // namespace takt
