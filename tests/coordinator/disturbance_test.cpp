// A running shop whose machines stop, whose clock is set, and whose background tasks fail.

#include <gmock/gmock.h>

#include "agents/stage/stage_agent.h"
#include "coordinator/coordinator_service.h"
#include "coordinator/scripted_shop.h"
#include "coordinator/small_shop.h"

namespace takt {
namespace {

constexpr const char* kPlanPolicy = "{release: {rule: plan, iterations: 5}}";

/// Two saws and a bench, whose work ends only when the test says so.
class DisturbedShop : public ScriptedShop {
 public:
  explicit DisturbedShop(const std::string& policy)
      : ScriptedShop(parse_scenario(R"(
stages: {cut: [c1, c2], fit: [f]}
products:
  single: {route: [{stage: cut, time: 60}]}
  line: {route: [{stage: cut, time: 60}, {stage: fit, time: 60}]}
  fitted: {route: [{stage: fit, time: 60}]}
transport: [{from: cut, to: fit, time: 10s}]
orders: [{id: unused, product: single}]
policy: )" + policy,
                                    "shop")) {}

  void pass(Duration length) {
    for (const Duration step = kMillisecond * 100; length > Duration(); length -= step) {
      deliver_all();
      advance(step);
    }
    deliver_all();
  }

  void add(const std::string& id, const std::string& product) {
    request(AddOrder{id, product});
    pass(kMillisecond * 100);
  }

  void end_job(MachineId machine) {
    finish(machine, {});
    route();
    pass(kMillisecond * 100);
  }

  ShopStatus status() { return request(AskStatus())->status.value(); }
  Beat beat_of(MachineId machine) {
    const std::vector<AgentEntry> agents = status().agents;
    return std::ranges::find(agents, Address::of(machine), &AgentEntry::address)->beat;
  }
};

class DeadController : public testing::TestWithParam<const char*> {
 protected:
  DisturbedShop shop{GetParam()};
};

TEST_P(DeadController, LeavesNoQueuedJobWhenTheOtherMachineComesBack) {
  for (const MachineId survivor : {kC1, kC2}) {
    DisturbedShop cell(GetParam());
    cell.pass(kSecond);
    cell.isolate(Address::controller_of(kC1));
    cell.isolate(Address::controller_of(kC2));
    cell.pass(kSecond * 3);
    for (const char* id : {"A", "B", "C", "D"}) cell.add(id, "single");
    cell.pass(kSecond);
    cell.reconnect(Address::controller_of(survivor));
    cell.pass(kSecond * 2);
    while (cell.is_busy(survivor)) cell.end_job(survivor);
    EXPECT_EQ(cell.status().orders.completed, 4);
  }
}

TEST_P(DeadController, KeepsNoJobIfItHasNotAnsweredSinceItsAgentStarted) {
  shop.isolate(Address::controller_of(kC1));
  shop.process(Address::of(kC1)).crash();
  shop.process(Address::of(kC1)).start();
  shop.process(Address::of(kCut)).crash();
  shop.process(Address::of(kCut)).start();
  shop.route();
  for (const char* id : {"A", "B", "C"}) shop.add(id, "single");
  shop.pass(kSecond * 4);
  while (shop.is_busy(kC2)) shop.end_job(kC2);
  EXPECT_EQ(shop.status().orders.completed, 3);
}

INSTANTIATE_TEST_SUITE_P(Routings, DeadController,
                         testing::Values("{}", "{routing: first-idle}", "{routing: priced}",
                                         "{routing: sp}", "{routing: brs, forecasts: publish}"));

TEST(DeadControllerUnderLoad, GetsNoJobBackWhenNoForecastComesInTime) {
  const SmallShop shop("{routing: brs, patience: 1s}", Faults::any);
  const auto settings = std::ranges::find(shop.settings, Address::of(kCut), address_of);
  DrivenAgent stage(Address::of(kCut),
                    std::make_unique<StageAgent>(std::get<StageSettings>(*settings)));
  stage.receive(Address::of(kC1), Beat());
  JobPtr job = shop.job(0, "single");
  job->returned = true;
  stage.receive(Address::of(kC1), Handover{std::move(job)});
  stage.advance_to(Time(kSecond));
  const auto sent = stage.take<Handover>();
  EXPECT_EQ(sent.at(0).first, Address::of(kC2));
  EXPECT_FALSE(sent.at(0).second.job->must_stay);
}

TEST(PlannedShop, WorksAgainAsSoonAsAnOutageIsOver) {
  for (const Address lost : {Address::controller_of(kF), Address::of(kF)}) {
    DisturbedShop shop(kPlanPolicy);
    shop.add("first", "fitted");
    shop.end_job(kF);
    shop.isolate(lost);
    shop.pass(kSecond * 3);
    shop.add("A", "fitted");
    EXPECT_EQ(shop.status().pooled_jobs, 1);
    shop.reconnect(lost);
    shop.pass(kSecond * 2);
    EXPECT_TRUE(shop.is_busy(kF)) << shop.name(lost);
  }
}

TEST(PlannedShop, WorksAgainIfTheAgentOfABrokenMachineRestartsWithItsController) {
  DisturbedShop shop(kPlanPolicy);
  shop.add("first", "fitted");
  shop.end_job(kF);
  shop.isolate(Address::controller_of(kF));
  shop.pass(kSecond * 3);
  shop.add("A", "fitted");
  shop.reconnect(Address::controller_of(kF));
  shop.process(Address::of(kF)).crash();
  shop.process(Address::of(kF)).start();
  shop.route();
  shop.pass(kSecond * 2);
  EXPECT_TRUE(shop.is_busy(kF));
}

class ClockIsSet : public testing::TestWithParam<int> {
 protected:
  static Duration step() { return kHour * GetParam(); }
};

TEST_P(ClockIsSet, AnOperationAndATransportKeepTheirLengths) {
  DisturbedShop shop("{}");
  shop.step_clock(kDay);
  shop.add("A", "line");
  shop.pass(kSecond * 2);
  shop.step_clock(step());
  shop.pass(kSecond * 2);
  EXPECT_NEAR(shop.beat_of(kC1).elapsed / kSecond, 4, 0.6);
  shop.end_job(kC1);
  const HistoryEvent end = shop.request(ListEvents())->events.back();
  EXPECT_NEAR(end.times.value().actual / kSecond, 4, 0.2);
  EXPECT_NEAR((end.time - end.times.value().started) / kSecond, 4, 0.2);

  shop.pass(kSecond * 4);
  shop.step_clock(step());
  shop.pass(kSecond * 5);
  EXPECT_FALSE(shop.is_busy(kF));
  shop.pass(kSecond * 2);
  EXPECT_TRUE(shop.is_busy(kF));
}

TEST_P(ClockIsSet, AnOperationFromBeforeTheBootKeepsItsStart) {
  DisturbedShop shop("{}");
  shop.step_clock(kDay);
  shop.add("A", "fitted");
  shop.pass(kSecond * 2);
  shop.process(Address::of(kF)).crash();
  shop.step_clock(-step());
  shop.process(Address::of(kF)).start();
  shop.route();
  shop.pass(kSecond);
  shop.step_clock(step());
  shop.pass(kSecond);
  EXPECT_NEAR(shop.beat_of(kF).elapsed / kSecond, 4, 0.6);
  shop.end_job(kF);
  for (const HistoryEvent& event : shop.request(ListEvents())->events) {
    if (event.times) {
      EXPECT_NEAR(event.times->actual / kSecond, 4, 0.2);
    }
  }
}

TEST_P(ClockIsSet, ReleaseGoesOn) {
  for (const char* policy : {kPlanPolicy, "{release: {rule: pr1, period: 2s, norm: 1000}}"}) {
    DisturbedShop shop(policy);
    shop.step_clock(kDay);
    shop.add("A", "fitted");
    shop.add("B", "fitted");
    shop.step_clock(step());
    shop.pass(kSecond * 3);
    ASSERT_TRUE(shop.is_busy(kF)) << policy;
    shop.end_job(kF);
    shop.step_clock(kMinute);
    shop.pass(kSecond);
    EXPECT_TRUE(shop.is_busy(kF)) << policy;
  }
}

INSTANTIATE_TEST_SUITE_P(Hours, ClockIsSet, testing::Values(5, -5));

TEST(WrongClock, ExpiresNoHistoryBeforeItIsCorrected) {
  DisturbedShop shop("{}");
  shop.add("A", "fitted");
  shop.end_job(kF);
  shop.pass(kSecond * 2);
  shop.process(Address::coordinator()).crash();
  shop.step_clock(kDay * 365 * 70);
  shop.process(Address::coordinator()).start();
  shop.route();
  shop.pass(kSecond * 12);
  EXPECT_EQ(shop.request(ListEvents())->first_event, 1U);
}

class FailingTasks : public testing::TestWithParam<const char*> {
 protected:
  Answer ask(RequestBody body) {
    service.receive(Address::desk(), Request{1, std::make_shared<RequestBody>(std::move(body))});
    return *service.take<Reply>().at(0).second.answer;
  }
  bool is_estimate(RequestBody body) {
    return ask(std::move(body)).orders.at(0).promise.value().is_estimate;
  }

 public:
  SmallShop shop{GetParam(), Faults::any};
  DrivenAgent service{Address::coordinator(),
                      std::make_unique<CoordinatorService>(shop.coordinator())};
};

TEST_P(FailingTasks, OrdersAreQuotedAndReleasedAndLaterTasksAreStarted) {
  service.set_tasks_failing(true);
  EXPECT_TRUE(is_estimate(QuoteOrder{{.product = "line"}}));
  EXPECT_TRUE(is_estimate(AddOrder{.id = "A", .product = "line", .due_in = minutes(30)}));
  service.advance_to(minute(30));
  EXPECT_EQ(service.take<Handover>().size(), 1U);

  service.set_tasks_failing(false);
  EXPECT_FALSE(is_estimate(QuoteOrder{{.product = "line"}}));
  EXPECT_FALSE(is_estimate(AddOrder{"B", "single"}));
  service.advance_to(minute(60));
  EXPECT_EQ(service.take<Handover>().size(), 1U);
}

INSTANTIATE_TEST_SUITE_P(Policies, FailingTasks,
                         testing::Values("{}", "{goal: just-in-time}", kPlanPolicy));

}  // namespace
}  // namespace takt
