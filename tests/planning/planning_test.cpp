// The solvers' parts, on snapshots that are small enough to work by hand.

#include <gmock/gmock.h>

#include "formats/scenario/load.h"
#include "planning/bounds/bounds.h"
#include "planning/itineraries.h"
#include "planning/methods.h"
#include "planning/routes.h"
#include "support/minutes.h"

namespace takt::planning {
namespace {

using testing::ElementsAre;

constexpr int kSaw = 0;
constexpr int kPress = 1;

/// Orders of these products, none of which has begun, on two idle machines.
Snapshot snapshot_of(const std::vector<std::string>& products, const std::string& more = "") {
  const Scenario scenario = parse_scenario(R"(
stages: {cut: [saw], fit: [press]}
products:
  slow-cut: {route: [{stage: cut, time: 6, family: steel}, {stage: fit, time: 2}]}
  slow-fit: {route: [{stage: cut, time: 1, family: brass}, {stage: fit, time: 5}]}
  either: {route: [one_of: [[{stage: cut, time: 9}], [{stage: fit, time: 4}]]]}
  kit: {parts: {a: slow-cut, b: slow-fit}, route: [{stage: cut, time: 3}]}
orders: [{id: unused, product: kit}]
)" + more,
                                           "shop");
  Snapshot snapshot{.transport = scenario.plant.transport};
  for (const MachineId id : {MachineId(kSaw), MachineId(kPress)})
    snapshot.machines.push_back({{id, scenario.plant.setups_of(id)}});
  for (OrderNumber number = 0; number < products.size(); ++number) {
    const auto& product =
        scenario.products.at(scenario.names.products.find(products[number]).index());
    const auto order = std::make_shared<Order>(Order{std::to_string(number), product});
    for (PartIndex part = 0; part < product->parts.size(); ++part)
      snapshot.jobs.push_back({{number, part}, order});
  }
  return snapshot;
}

double in_minutes(Ticks ticks) {
  return Duration(ticks) / kMinute;
}

/// When each task ends, if they are taken in this order.
std::vector<double> ends_of(const Snapshot& snapshot, const std::vector<ScheduledTask>& tasks) {
  std::vector<double> ends;
  const Solution solution = build_schedule(Problem(snapshot), tasks);
  ends.reserve(tasks.size());
  for (const ScheduledTask& pick : solution.tasks) ends.push_back(in_minutes(pick.end));
  return ends;
}

const std::vector<ScheduledTask> kAsListed{{0, kSaw}, {1, kPress}, {2, kSaw}, {3, kPress}};

TEST(Problem, HasOnlyTheWorkThatIsLeftAtEachMachinesPace) {
  Snapshot snapshot = snapshot_of({"slow-cut"}, "transport: [{time: 1}]");
  snapshot.jobs[0].begun = {0};
  snapshot.jobs[0].ready = minute(6);
  snapshot.machines[kPress].slowness = 1.5;
  const Problem problem(snapshot);
  ASSERT_EQ(problem.size(), 1);
  EXPECT_EQ(problem.tasks()[0].operation, 1U);
  EXPECT_EQ(in_minutes(problem.tasks()[0].release), 7);
  EXPECT_EQ(in_minutes(problem.time(0, kPress)), 3);
  EXPECT_EQ(problem.time(0, kSaw), kNone);
}

TEST(Routes, AChoiceThatIsMadeDropsTheOtherBranch) {
  const Snapshot snapshot = snapshot_of({"either"});
  const Part& part = snapshot.jobs[0].order_spec->product->parts[0];
  EXPECT_THAT(rest_of(part, {}, kNoOperation).sources, ElementsAre(0, 1));
  EXPECT_THAT(rest_of(part, {}, 1).sources, ElementsAre(1));
  EXPECT_THAT(rest_of(part, {0}, kNoOperation).sources, testing::IsEmpty());
}

TEST(ScheduleBuilder, EachTaskWaitsForItsJobAndItsMachine) {
  EXPECT_THAT(ends_of(snapshot_of({"slow-cut", "slow-fit"}), kAsListed), ElementsAre(6, 8, 7, 13));
}

TEST(ScheduleBuilder, CountsSetupsTransportAndStops) {
  Snapshot snapshot =
      snapshot_of({"slow-cut", "slow-fit"},
                  "setups: [{from: steel, to: brass, time: 4}]\ntransport: [{time: 1}]");
  EXPECT_THAT(ends_of(snapshot, kAsListed), ElementsAre(6, 9, 11, 17));
  snapshot.machines[kPress].stops = {{minute(8), minute(20)}};
  EXPECT_THAT(ends_of(snapshot, kAsListed), ElementsAre(6, 21, 11, 26));
}

TEST(ScheduleBuilder, AnAssemblyWaitsForItsLastPart) {
  EXPECT_THAT(
      ends_of(snapshot_of({"kit"}), {{1, kSaw}, {2, kPress}, {3, kSaw}, {4, kPress}, {0, kSaw}}),
      ElementsAre(6, 8, 7, 13, 16));
}

TEST(Solution, ItsCostWeighsEarlinessAndTardiness) {
  Snapshot snapshot = snapshot_of({"slow-cut", "slow-fit"});
  for (Snapshot::Job& job : snapshot.jobs) {
    Order order = *job.order_spec;
    order.due = minute(10);
    order.terms = {.early_cost = 2, .late_cost = 5};
    job.order_spec = std::make_shared<Order>(order);
  }
  const Problem problem(snapshot);
  EXPECT_DOUBLE_EQ(cost_of(problem, build_schedule(problem, kAsListed)),
                   2 * (10 - 8) + 5 * (13 - 10));
}

TEST(Methods, TabuFindsJohnsonsSequenceWhichMeetsTheLowerBound) {
  const Snapshot snapshot = snapshot_of({"slow-cut", "slow-fit"});
  const Problem problem(snapshot);
  const SolveParams params{.iterations = 50, .start = build_schedule(problem, kAsListed)};
  EXPECT_EQ(in_minutes(tabu(problem, params).solutions.at(0).makespan), 1 + 6 + 2);
  EXPECT_EQ(in_minutes(makespan_bound(problem)), 9);
}

TEST(Itineraries, ShiftRightWhenAMachineIsDelayedAndKeepTheirSequence) {
  Snapshot snapshot = snapshot_of({"slow-cut", "slow-fit"});
  const Problem before(snapshot);
  const std::vector<Itinerary> unplanned{{{0, 0}}, {{1, 0}}};
  const std::vector<Itinerary> old =
      itineraries_of(before, build_schedule(before, kAsListed), unplanned);
  EXPECT_EQ(old.at(1).visits.at(1).start, minute(8));

  snapshot.machines[kSaw].free = minute(10);
  const Problem after(snapshot);
  EXPECT_EQ(in_minutes(solution_of(after, old, true).makespan), 10 + 13);
}

}  // namespace
}  // namespace takt::planning
