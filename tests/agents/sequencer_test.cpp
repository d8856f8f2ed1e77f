#include "agents/machine/sequencer.h"

#include <gtest/gtest.h>

#include "formats/scenario/load.h"
#include "support/minutes.h"

namespace takt {
namespace {

constexpr MachineId kOwnMachine{0};
constexpr MachineId kOtherMachine{1};

/// A machine's sequencer and its queue. Every job has one operation, which both machines can do.
class SequencedQueue {
 public:
  SequencedQueue(RuleSpec routing, RuleSpec dispatch)
      : settings_{.rules = {{.routing = std::move(routing), .dispatch = std::move(dispatch)}},
                  .profile = {kOwnMachine}},
        rule_(make_dispatch_rule(settings_.rules.policy.dispatch, TimeUnit::minute, 1)),
        sequencer_(make_sequencer(settings_, *rule_)) {}

  Sequencer& sequencer() { return *sequencer_; }
  const Effects& effects() const { return effects_; }
  Turn turn_at(double now) { return {Address::of(kOwnMachine), {minute(now), {}}, effects_}; }

  Job& add(OrderNumber order, const Ticket& ticket = {}) {
    auto job = std::make_unique<Job>(order, scenario_.orders.front(), 0);
    job->fix_route({{0, kOwnMachine}});
    queue_.push(ticket, std::move(job));
    return queue_.job(queue_.size() - 1);
  }

  /// The order whose job is to start now.
  std::optional<OrderNumber> pick(double now, double free_since = 0) {
    Turn turn = turn_at(now);
    const auto position = sequencer_->pick(queue_, minute(free_since), turn);
    return position ? std::optional(queue_.job(*position).id.order) : std::nullopt;
  }

 private:
  Scenario scenario_ = parse_scenario(
      "stages: {cut: [m1, m2]}\nproducts: {p: {route: {stage: cut, time: 10}}}\n"
      "orders: {id: A, product: p}",
      "shop");
  MachineSettings settings_;
  std::unique_ptr<DispatchRule> rule_;
  std::unique_ptr<Sequencer> sequencer_;
  Queue queue_;
  Effects effects_;
};

TEST(PrioritySequencer, StartsTheDispatchRulesChoiceAtOnce) {
  SequencedQueue machine({"sp"}, {"edd"});
  machine.add(0, {.due = minute(100), .time = minutes(9)});
  machine.add(1, {.due = minute(90), .time = minutes(3), .urgency = {.is_timed = true}});
  EXPECT_EQ(machine.pick(0), 1U);
  EXPECT_TRUE(machine.effects().alarms.empty());
}

TEST(PrioritySequencer, GivesTheRuleTheWorkloadOfEachJobsNextStage) {
  SequencedQueue machine({"sp"}, {"WINQ"});
  machine.add(0, {.next_stage = StageId(1)});
  machine.add(1, {.next_stage = StageId(2)});
  machine.sequencer().on_workload(StageId(1), {minutes(20), minute(20)});
  EXPECT_EQ(machine.pick(0), 1U);
  EXPECT_EQ(machine.pick(20), 0U);  // That work is done by now.
}

/// Order 0 takes 10 minutes, and is to end at 50.
struct TimedJobQueue : SequencedQueue {
  TimedJobQueue() : SequencedQueue({"priced", {{"hold", "true"}}}, {"fifo"}) {
    add(0, {.due = minute(50), .time = minutes(10), .urgency = {.is_timed = true}});
  }
};

TEST(JitSequencer, DelaysALastOperationSoThatItEndsOnItsDueDate) {
  TimedJobQueue machine;
  EXPECT_EQ(machine.pick(0), std::nullopt);
  EXPECT_EQ(machine.pick(39), std::nullopt);
  ASSERT_EQ(machine.effects().alarms.size(), 1U);
  EXPECT_EQ(machine.effects().alarms[0].at, minute(40));
  EXPECT_EQ(machine.pick(40), 0U);
}

TEST(JitSequencer, FillsTheWaitWithAnotherJobUnlessThatCausesTheLargerMiss) {
  TimedJobQueue machine;
  machine.add(1, {.time = minutes(20)});
  EXPECT_EQ(machine.pick(29), 1U);  // Order 0 is then 9 late, and would else be 11 early.
  EXPECT_EQ(machine.pick(31), 0U);
}

TEST(JitSequencer, StartsEarlierWhenTwoJobsAreDueTogether) {
  TimedJobQueue machine;
  machine.add(1, {.due = minute(55), .time = minutes(10), .urgency = {.is_timed = true}});
  EXPECT_EQ(machine.pick(34), std::nullopt);
  EXPECT_EQ(machine.pick(35), 0U);
}

/// The plan has order 1 here at 10, then order 0 here at 20, and order 2 on the other machine. The
/// grace time is 5.
struct PlannedQueue : SequencedQueue {
  PlannedQueue() : SequencedQueue({"plan"}, {"fifo"}) {
    const std::vector<Itinerary> itineraries{{{0}, {{0, kOwnMachine, minute(20), 3}}},
                                             {{1}, {{0, kOwnMachine, minute(10), 1}}},
                                             {{2}, {{0, kOtherMachine, minute(10), 2}}}};
    sequencer().on_programme(
        {1, minutes(5), std::make_shared<const std::vector<Itinerary>>(itineraries)}, nullptr);
  }
};

TEST(PlanSequencer, KeepsThePlannedSequenceAndReportsEachStart) {
  PlannedQueue machine;
  machine.add(0);
  const Job& first = machine.add(1);
  EXPECT_EQ(machine.pick(0), 1U);
  Turn turn = machine.turn_at(0);
  machine.sequencer().on_start(first, minutes(10), turn);
  EXPECT_EQ(machine.effects().letters.at(0).to, Address::coordinator());
  EXPECT_EQ(std::get<Underway>(machine.effects().letters.at(0).message).job.order, 1U);
}

TEST(PlanSequencer, WaitsForAMissingJobOnlyForTheGraceTime) {
  PlannedQueue machine;
  machine.add(0);
  EXPECT_EQ(machine.pick(14), std::nullopt);
  EXPECT_EQ(machine.effects().alarms.at(0).at, minute(15));
  EXPECT_EQ(machine.pick(15, 12), std::nullopt);  // It counts from when the machine became free.
  EXPECT_EQ(machine.pick(17, 12), 0U);
}

TEST(PlanSequencer, DoesNotWaitForACancelledOrderOrWhileTheCoordinatorIsSilent) {
  PlannedQueue machine;
  machine.add(0);
  machine.sequencer().on_contact({Address::coordinator(), Contact::Change::silent});
  EXPECT_EQ(machine.pick(0), 0U);
  machine.sequencer().on_contact({Address::coordinator(), Contact::Change::reachable});
  EXPECT_EQ(machine.pick(0), std::nullopt);
  EXPECT_TRUE(machine.sequencer().on_cancel(1));
  EXPECT_EQ(machine.pick(0), 0U);
}

TEST(PlanSequencer, AJobThatThePlanDoesNotExpectGoesFirst) {
  PlannedQueue machine;
  machine.add(1);
  machine.add(9);
  EXPECT_EQ(machine.pick(0), 9U);
}

TEST(PlanSequencer, RedirectsAJobToItsNewMachineUnlessItIsRework) {
  PlannedQueue machine;
  EXPECT_FALSE(machine.sequencer().redirect(machine.add(0)));
  Job& moved = machine.add(2);
  EXPECT_TRUE(machine.sequencer().redirect(moved));
  EXPECT_EQ(moved.planned_machine(), kOtherMachine);

  Job& rework = machine.add(2);
  rework.rework = minutes(1);
  EXPECT_FALSE(machine.sequencer().redirect(rework));
}

}  // namespace
}  // namespace takt
