// What an agent has learned survives a restart. Each test trains one agent and gives its journal to
// a second. The two must then act alike, and unlike a third whose journal is empty.

#include <sstream>

#include "coordinator/small_shop.h"

namespace takt {
namespace {

/// `observe` asks one agent for a decision or a quote, and returns it.
template <typename Driven, typename Observe>
void expect_to_survive(Driven& trained, const Observe& observe) {
  Driven restarted = trained.restarted();
  Driven untrained = trained.with_empty_journal();
  const auto expected = observe(trained);
  EXPECT_EQ(observe(restarted), expected);
  EXPECT_NE(observe(untrained), expected);
}

/// A stage or a machine.
class DrivenFloorAgent : public DrivenAgent {
 public:
  explicit DrivenFloorAgent(const AgentSettings& settings, const std::vector<Fact>& facts = {},
                            Time now = {})
      : DrivenAgent(address_of(settings), make_bare_agent(settings), facts, now),
        settings_(settings) {}

  /// A stage stores what it has learned at each heartbeat.
  DrivenFloorAgent restarted() {
    receive(address_of(settings_), Wake{Wake::Reason::link});
    return DrivenFloorAgent(settings_, facts(), now());
  }

  DrivenFloorAgent with_empty_journal() const { return DrivenFloorAgent(settings_, {}, now()); }

 private:
  AgentSettings settings_;
};

constexpr const char* kFlowLine = R"(
stages: {cut: [c1, c2], fit: [f]}
products: {line: {route: [{stage: cut, time: {c1: 4, c2: 6}}, {stage: fit, time: 10}]}}
orders: [{id: unused, product: line}]
)";

/// Gives the stage a job, while each machine has `backlog` to do first. Returns the machine that
/// the stage chooses, and the times that it forecasts and feeds back.
std::string route_at(DrivenAgent& stage, JobPtr job, Duration backlog) {
  stage.receive(Address::coordinator(), Handover{std::move(job)});
  for (const auto& [machine, ask] : stage.take<Ask>()) {
    stage.receive(machine, Forecast{.enquiry = ask.enquiry,
                                    .option = ask.option,
                                    .received = UINT64_MAX,
                                    .ahead = backlog,
                                    .stay = backlog + ask.ticket.time,
                                    .backlog = backlog});
  }
  std::ostringstream text;
  text << "machine " << stage.take_receivers<Handover>().at(0).index();
  for (const auto& [to, outlook] : stage.take<Outlook>()) text << ", outlook " << outlook.remaining;
  for (const auto& [to, feedback] : stage.take<Feedback>())
    text << ", feedback " << feedback.delay << " to " << feedback.max_delay;
  for (const auto& [to, demand] : stage.take<DemandChange>()) text << ", demand " << demand.change;
  return text.str();
}

/// Jobs that leave c1 wait at fit for 30 to 50 minutes.
constexpr Feedback kDelayAtFit{ProductId(0), kC1, kFit, 1, minutes(30), minutes(50)};

using LearnedByAStage = testing::TestWithParam<std::string>;

TEST_P(LearnedByAStage, SurvivesARestart) {
  const SmallShop shop("{routing: " + GetParam() + "}", Faults::scenario, kFlowLine);
  DrivenFloorAgent cut(shop.settings.at(1));
  route_at(cut, shop.job(0, "line", minute(60)), minutes(20));
  cut.receive(Address::of(kFit), kDelayAtFit);
  cut.receive(Address::coordinator(), Lateness{ProductId(0), minutes(25)});
  expect_to_survive(cut, [&](DrivenAgent& stage) {
    return route_at(stage, shop.job(1, "line", minute(60)), minutes(8));
  });
}

INSTANTIATE_TEST_SUITE_P(Routing, LearnedByAStage,
                         testing::Values("priced", "brs", "brs+fdc", "brs+iem", "brs+ctf",
                                         "brs+all", "mal", "datc"));

/// The feedback is about fit, and the job then has another stage next.
void expect_a_guess_for_a_new_path_to_survive(const std::string& routing) {
  const SmallShop shop("{routing: " + routing + "}", Faults::scenario, R"(
stages: {cut: [c1, c2], fit: [f], paint: [p]}
products: {painted: {route: [{stage: cut, time: 4}, {stage: paint, time: 10}]}}
orders: [{id: unused, product: painted}]
)");
  DrivenFloorAgent cut(shop.settings.at(1));
  cut.receive(Address::of(kFit), kDelayAtFit);
  expect_to_survive(
      cut, [&](DrivenAgent& stage) { return route_at(stage, shop.job(0, "painted"), {}); });
}

TEST(LearnedByBrs, ItsGuessForANewPathSurvivesARestart) {
  expect_a_guess_for_a_new_path_to_survive("brs");
}

TEST(LearnedByPriced, ItsGuessForANewPathSurvivesARestart) {
  expect_a_guess_for_a_new_path_to_survive("priced");
}

/// The stage only routes jobs. It receives no feedback, as a last stage never does.
void expect_learning_from_own_routing_to_survive(const std::string& routing, const char* plant,
                                                 const std::string& product) {
  const SmallShop shop("{routing: " + routing + "}", Faults::scenario, plant);
  DrivenFloorAgent cut(shop.settings.at(1));
  route_at(cut, shop.job(0, product), minutes(20));
  expect_to_survive(
      cut, [&](DrivenAgent& stage) { return route_at(stage, shop.job(1, product), minutes(8)); });
}

TEST(LearnedByPriced, TheStayAtALastStageSurvivesARestart) {
  expect_learning_from_own_routing_to_survive("priced", kSmallShop, "single");
}

TEST(LearnedByBrs, TheQueueTimeAtTheFirstStageSurvivesARestart) {
  expect_learning_from_own_routing_to_survive("brs+fdc", kFlowLine, "line");
}

TEST(LearnedByAMachine, ItsSlownessSurvivesARestart) {
  const SmallShop shop("{routing: brs}");
  auto settings = std::get<MachineSettings>(shop.settings.at(3));
  settings.learns_slowness = true;
  DrivenFloorAgent c1(settings);
  const Address controller = Address::controller_of(kC1);
  c1.receive(controller, State());
  c1.receive(Address::of(kCut), Handover{shop.job(0, "single")});
  c1.advance_to(minute(10));  // It takes twice the planned time.
  c1.receive(controller, Done{1});

  const auto stay = [](DrivenAgent& machine) {
    machine.receive(Address::of(kCut), Ask{.ticket = {.time = minutes(10)}});
    return machine.take<Forecast>().at(0).second.stay;
  };
  EXPECT_NEAR(stay(c1) / kMinute, 12, 1e-5);
  expect_to_survive(c1, stay);
}

/// Only such a shop has journals.
SmallShop running_shop(const std::string& policy) {
  return SmallShop(policy, Faults::any);
}

/// The order is due in 200 minutes, and ends `lateness` after that.
void run_order(DrivenCoordinator& driven, const std::string& id, Duration lateness) {
  const Time due = driven.now() + minutes(200);
  driven.place("line", {{id, due}});
  driven.advance_to(due + lateness);
  driven.released();
  driven.finish(id);
}

void run_late_orders(DrivenCoordinator& driven) {
  for (int number = 0; number < 12; ++number)
    run_order(driven, std::to_string(number), minutes(number));
}

std::vector<Time> promise_for_a_new_order(DrivenCoordinator& driven) {
  driven.place("line", {{"new", driven.now() + minutes(200)}});
  const Promise promise = driven.booked("new").promise.value();
  return {promise.earliest, promise.date, promise.latest};
}

TEST(LearnedByTheCoordinator, TheErrorsOfItsPromisesSurviveARestart) {
  // With no projection, from a projection, and for an order that waits in the pool.
  for (const char* policy : {"{projection: false}", "{goal: on-time}", "{goal: just-in-time}"}) {
    SCOPED_TRACE(policy);
    DrivenCoordinator driven(running_shop(policy));
    run_late_orders(driven);
    expect_to_survive(driven, promise_for_a_new_order);
  }
}

TEST(LearnedByTheCoordinator, TheErrorsOfItsEstimatesSurviveARestart) {
  const SmallShop shop;
  const RouteTimes times(shop.coordinator().floor);
  OrderBook book(false);
  const BookedOrder& order = book.accept(shop.order("A", "line"));
  Projector trained(shop.coordinator(), times, false);
  const Promise first = trained.quote(order, {}, {}, true);
  EXPECT_TRUE(first.is_estimate);
  trained.close(order.number, minute(100));

  Projector restarted(shop.coordinator(), times, false);
  std::vector<LearnedParameter> parameters;
  trained.list(parameters);
  for (const LearnedParameter& parameter : parameters) restarted.recall(parameter);
  EXPECT_EQ(restarted.forecast(order, {}, {}), trained.forecast(order, {}, {}));
  EXPECT_GT(restarted.forecast(order, {}, {}), first.date);
}

TEST(LearnedByTheCoordinator, TheLeadTimesThatStagesFeedBackSurviveARestart) {
  DrivenCoordinator driven(running_shop("{routing: priced, projection: false}"));
  driven.receive(Address::of(kCut), Feedback{{}, {}, kCut, 2, minutes(30), minutes(50)});
  run_order(driven, "A", {});  // It stores what it has learned when an order is complete.
  expect_to_survive(driven, promise_for_a_new_order);
}

TEST(LearnedByTheCoordinator, TheMarginOfJustInTimeReleaseSurvivesARestart) {
  DrivenCoordinator driven(running_shop("{goal: just-in-time}"));
  run_late_orders(driven);
  expect_to_survive(driven, [](DrivenCoordinator& each) {
    each.place("line", {{"new", each.now() + minutes(200)}});
    each.advance_to(each.now() + minutes(200));
    return each.booked("new").releases.at(0);
  });
}

TEST(LearnedByTheCoordinator, TheRatioOfFlowTimeToWorkSurvivesARestart) {
  DrivenCoordinator driven(running_shop("{routing: sp, projection: false}"));
  run_late_orders(driven);
  expect_to_survive(driven, [](DrivenCoordinator& each) {
    each.place("line", {{"new", kNever}});
    return each.coordinator().forecast(each.booked("new"), each.now());
  });
}

TEST(LearnedByTheCoordinator, TheMeanLatenessSurvivesARestart) {
  DrivenCoordinator driven(running_shop("{routing: datc, projection: false}"));
  run_order(driven, "A", minutes(10));
  run_order(driven, "B", minutes(20));
  expect_to_survive(driven, [](DrivenCoordinator& each) {
    run_order(each, "new", minutes(60));
    return each.take<Lateness>().back().second.mean;
  });
}

}  // namespace
}  // namespace takt
