// A long route's index must give what a pass over the route gives.

#include "agents/protocol/route_index.h"

#include <gtest/gtest.h>

#include "shop/random.h"
#include "support/minutes.h"

namespace takt {
namespace {

Step add_operation(Part& part, double time, int stage = 0) {
  part.operations.push_back({.stage = StageId(stage), .times = {{MachineId(0), minutes(time)}}});
  return Step::of_operation(static_cast<OperationIndex>(part.operations.size() - 1));
}

Route draw_route(Part& part, int depth, Random& random) {
  Route route;
  for (int steps = random.integer(1, 2); steps > 0; --steps) {
    if (depth == 0 || random.chance(0.6)) {
      route.push_back(add_operation(part, random.integer(1, 20), random.integer(0, 3)));
      part.operations.back().times.push_back({MachineId(1), minutes(random.integer(1, 20))});
      continue;
    }
    std::vector<Route> branches(random.integer(1, 3));
    for (Route& branch : branches) branch = draw_route(part, depth - 1, random);
    route.push_back(Step::of_branches(
        random.chance(0.5) ? Step::Kind::one_of : Step::Kind::any_order, std::move(branches)));
  }
  return route;
}

std::shared_ptr<const Part> with_step(Part part, Step::Kind kind, std::vector<Route> branches) {
  part.route.push_back(Step::of_branches(kind, std::move(branches)));
  part.derive_route();
  return std::make_shared<Part>(std::move(part));
}

/// Operation i takes i + 1 minutes, at stage 0 if i is even and otherwise at stage 1.
std::shared_ptr<const Part> flat_step(Step::Kind kind, int operations) {
  Part part;
  std::vector<Route> branches;
  branches.reserve(operations);
  for (int i = 0; i < operations; ++i) branches.push_back({add_operation(part, i + 1, i % 2)});
  return with_step(std::move(part), kind, std::move(branches));
}

std::vector<OperationIndex> shortlist_of(const RouteState& state,
                                         const std::shared_ptr<const Part>& part) {
  std::vector<OperationIndex> listed;
  state.shortlist_ready(part, listed);
  return listed;
}

void expect_same_work(const RouteState& indexed, const RouteState& plain, const Part& part,
                      OperationIndex next) {
  EXPECT_EQ(indexed.work_after(part, next).time, plain.work_after(part, next).time);
  EXPECT_EQ(indexed.work_after(part, next).whole_operations(),
            plain.work_after(part, next).whole_operations());
  EXPECT_EQ(indexed.work_range_after(part, next).least, plain.work_range_after(part, next).least);
  EXPECT_EQ(indexed.work_range_after(part, next).most, plain.work_range_after(part, next).most);
}

TEST(RouteIndex, AgreesWithAPassOverTheRouteAtEveryStep) {
  Random random(1);
  Part drawn;
  std::vector<Route> branches(150);
  for (Route& branch : branches) branch = draw_route(drawn, 2, random);
  const auto part = with_step(std::move(drawn), Step::Kind::any_order, std::move(branches));
  RouteState indexed(part);
  RouteState plain(*part);
  while (plain.first_ready(*part) != kNoOperation) {
    ASSERT_NE(indexed.index, nullptr);
    const std::vector<OperationIndex> listed = shortlist_of(indexed, part);
    ASSERT_EQ(listed, shortlist_of(plain, part));
    const OperationIndex next = listed.at(random.integer(0, static_cast<int>(listed.size()) - 1));
    ASSERT_TRUE(plain.is_ready(*part, next));
    expect_same_work(indexed, plain, *part, next);
    const OperationIndex following = plain.first_ready(*part, next);
    indexed.pass(*part, next);
    plain.pass(*part, next);
    EXPECT_EQ(plain.first_ready(*part), following);
  }
  EXPECT_GT(plain.done, 150U);
}

TEST(RouteIndex, IsNotUsedForAPartWhoseTimesHaveChanged) {
  const auto part = flat_step(Step::Kind::any_order, 40);
  Part doubled = *part;
  doubled.change_quantity(1, 2);
  EXPECT_EQ(RouteState(part).work_after(*part, 39).time, minutes(39.0 * 40 / 2));
  EXPECT_EQ(RouteState(part).work_after(doubled, 39).time, minutes(39 * 40));
}

TEST(RouteIndex, ShortlistsTheLongestOperationsOfEachStage) {
  const auto part = flat_step(Step::Kind::any_order, 200);
  const std::vector<OperationIndex> listed = shortlist_of(RouteState(part), part);
  ASSERT_EQ(listed.size(), 32U);
  EXPECT_EQ(listed.front(), 168U);
  EXPECT_EQ(listed.back(), 199U);
}

TEST(RouteIndex, ListsAllOfAnOrdinaryAnyOrderAndOfAnyOneOf) {
  const auto ordinary = flat_step(Step::Kind::any_order, 128);
  EXPECT_EQ(shortlist_of(RouteState(ordinary), ordinary).size(), 128U);
  const auto choice = flat_step(Step::Kind::one_of, 500);
  EXPECT_EQ(shortlist_of(RouteState(choice), choice).size(), 500U);
}

}  // namespace
}  // namespace takt
