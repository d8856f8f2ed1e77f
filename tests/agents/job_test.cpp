#include "agents/protocol/job.h"

#include <gtest/gtest.h>

#include <algorithm>

#include "agents/protocol/change_messages.h"
#include "agents/stage/joins.h"
#include "formats/scenario/load.h"
#include "support/minutes.h"

namespace takt {
namespace {

Order pump_order() {
  return parse_scenario(R"(
      stages: {turn: [lathe], mill: [mill], spark: [edm], fit: [bench]}
      products:
        pump:
          parts:
            rotor: {route: [{stage: turn, time: 12}]}
            casing:
              route:
                - one_of:
                    - [{name: cut, stage: mill, time: 30}, {name: deburr, stage: fit, time: 4}]
                    - [{name: burn, stage: spark, time: 46}]
                - any_order:
                    - [{name: drill, stage: mill, time: 5}, {name: tap, stage: mill, time: 3}]
                    - [{name: face, stage: turn, time: 6}]
          route: [{stage: fit, time: 10}]
      orders: [{id: A, product: pump}])",
                        "pump.yaml")
      .orders.front();
}

constexpr PartIndex kPump = 0;
constexpr PartIndex kRotor = 1;
constexpr PartIndex kCasing = 2;
enum CasingOperation : std::uint8_t { cut, deburr, burn, drill, tap, face };

std::string ready(const Job& job) {
  std::vector<OperationIndex> operations;
  job.state.list_ready(*job.part, operations);
  std::string names;
  for (const OperationIndex index : operations) names += job.part->operations[index].name + " ";
  return names;
}

void perform(Job& job, OperationIndex operation) {
  job.choose(operation);
  job.finish_operation(MachineId(0), {});
}

TEST(Job, TakesOneAlternativeAndInterleavesAnyOrder) {
  Job job(0, pump_order(), kCasing);
  EXPECT_EQ(ready(job), "cut burn ");
  perform(job, cut);
  EXPECT_EQ(ready(job), "deburr ");
  perform(job, deburr);
  EXPECT_EQ(ready(job), "drill face ");
  perform(job, drill);
  EXPECT_EQ(ready(job), "tap face ");
  perform(job, face);
  EXPECT_EQ(ready(job), "tap ");
  EXPECT_FALSE(job.is_finished());
  perform(job, tap);
  EXPECT_TRUE(job.is_finished());
  EXPECT_EQ(job.destination(), Address::of(StageId(3)));  // where it joins
}

TEST(Job, SeesItsWorkThroughToTheEndOfTheOrder) {
  const Job job(0, pump_order(), kCasing);
  const RemainingWork after_cut = job.remaining_work(cut);
  EXPECT_EQ(after_cut.work, minutes(4 + 5 + 3 + 6 + 10));
  EXPECT_EQ(after_cut.operations, 5);
  EXPECT_EQ(after_cut.next, StageId(3));
  const RemainingWork after_burn = job.remaining_work(burn);
  EXPECT_EQ(after_burn.work, minutes(5 + 3 + 6 + 10));
  EXPECT_EQ(after_burn.next, StageId(1));
  // The two alternatives count as their mean, 40.
  EXPECT_EQ(job.ticket(burn, after_burn).total_work, minutes(40 + 14 + 10));
}

TEST(Job, FollowsItsPlan) {
  Job job(0, pump_order(), kCasing);
  job.fix_route({{burn, MachineId(2)}, {face, MachineId(0)}});
  EXPECT_EQ(job.destination(), Address::of(StageId(2)));
  EXPECT_EQ(job.planned_machine(), MachineId(2));
  job.finish_operation(MachineId(2), {});
  EXPECT_EQ(job.operation, face);
  job.finish_operation(MachineId(0), {});
  EXPECT_FALSE(job.planned_machine());
  EXPECT_EQ(ready(job), "drill ");
}

TEST(Job, IsNoLongerHeldBackForADueDateThatIsRemoved) {
  const auto order = std::make_shared<const Order>(pump_order());
  Job job(0, *order, kPump);
  job.due = Time(kMinute * 100);
  job.urgency.is_timed = true;
  Revise{0, 1, false, order}.apply(job);
  EXPECT_EQ(job.due, kNever);
  EXPECT_FALSE(job.urgency.is_timed);
}

TEST(Joins, AnAssemblyIsWholeWhenAllHaveComeInAnyOrder) {
  const Order order = pump_order();
  std::array parts{kPump, kRotor, kCasing};
  for (bool more = true; more; more = std::ranges::next_permutation(parts).found) {
    Joins joins;
    EXPECT_FALSE(joins.add(std::make_unique<Job>(0, order, parts[0])));
    EXPECT_FALSE(joins.add(std::make_unique<Job>(1, order, parts[2])));  // another order's
    EXPECT_FALSE(joins.add(std::make_unique<Job>(0, order, parts[1])));
    const JobPtr whole = joins.add(std::make_unique<Job>(0, order, parts[2]));
    ASSERT_TRUE(whole);
    EXPECT_EQ(whole->id.part, kPump);
    EXPECT_EQ(whole->holds, 3);
    EXPECT_EQ(joins.withdraw(0).size(), 0);
    EXPECT_EQ(joins.withdraw(1).size(), 1);
  }
}

}  // namespace
}  // namespace takt
