// Orders, requests, membership and the default rules.

#include "coordinator/coordinator_service.h"
#include "coordinator/small_shop.h"

namespace takt {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

/// Takes a `single` order to the floor.
BookedOrder& accept_and_release(OrderBook& book, const SmallShop& shop, const std::string& id) {
  BookedOrder& order = book.accept(shop.order(id, "single"));
  order.note_release(0, minute(1));
  ++order.on_floor;
  return order;
}

JobPtr finished_at(const SmallShop& shop, Time end) {
  JobPtr job = shop.job(0, "single");
  finish_route(*job, end);
  return job;
}

TEST(OrderBook, NumbersOrdersAndFindsThemByNumberOrId) {
  const SmallShop shop;
  OrderBook book(false);
  book.accept(shop.order("A", "single"));
  book.accept(shop.order("B", "kit"));
  EXPECT_EQ(book.find("B")->number, 1U);
  EXPECT_EQ(book.find(OrderNumber{0})->spec->id, "A");
  EXPECT_EQ(book.find("C"), nullptr);
  EXPECT_EQ(book.find("B")->unfinished, 3U);
  EXPECT_THAT(book.find("B")->stages(), ElementsAre(kFit, kCut));
  EXPECT_EQ(book.counts().open, 2);
}

TEST(OrderBook, AnAssemblyIsNeverInThePoolButItsPartsAre) {
  OrderBook book(false);
  BookedOrder& kit = book.accept(SmallShop().order("A", "kit"));
  EXPECT_FALSE(kit.is_in_pool(0));
  EXPECT_EQ(kit.status(), OrderStatus::pool);
  kit.note_release(1, minute(1));
  EXPECT_EQ(kit.status(), OrderStatus::floor);
  EXPECT_TRUE(kit.has_pooled_jobs());
  kit.note_release(2, minute(2));
  EXPECT_FALSE(kit.has_pooled_jobs());
  EXPECT_EQ(kit.parts_released[0], 2U);
}

TEST(OrderBook, ACancelledOrderIsCompleteOnlyIfItsWorkHadEndedByThen) {
  const SmallShop shop;
  for (const auto& [end, status] :
       {std::pair(10, OrderStatus::completed), std::pair(11, OrderStatus::cancelled)}) {
    OrderBook book(false);
    BookedOrder& order = accept_and_release(book, shop, "A");
    order.cancelled = minute(10);
    EXPECT_EQ(order.status(), OrderStatus::cancelling);
    order.note_return(*finished_at(shop, minute(end)));
    EXPECT_EQ(order.status(), status) << end;
  }
}

TEST(OrderBook, KeepsAClosedOrderOnlyIfItHasAHistory) {
  const SmallShop shop;
  for (const bool keeps_history : {false, true}) {
    OrderBook book(keeps_history);
    BookedOrder& order = accept_and_release(book, shop, "A");
    order.note_return(*finished_at(shop, minute(6)));
    book.close(order);
    EXPECT_EQ(book.find("A") != nullptr, keeps_history);
    EXPECT_EQ(book.find_open(0), nullptr);
    EXPECT_EQ(book.counts().open, 0);
    EXPECT_EQ(book.counts().completed, 1);
    EXPECT_EQ(book.accept(shop.order("B", "single")).number, 1U);
  }
}

TEST(Coordinator, ACancelledOrderClosesWhenItsLastJobIsBack) {
  DrivenCoordinator driven{SmallShop()};
  driven.place("line", {{"A", kNever}});
  EXPECT_EQ(driven.released(), "A");
  driven.receive(Address::desk(), CancelOrder{"A"});
  driven.receive(Address::desk(), CancelOrder{"A"});
  EXPECT_THAT(driven.take_receivers<Cancel>(), ElementsAre(Address::of(kCut), Address::of(kFit)));
  EXPECT_THAT(driven.take_receivers<Closed>(), IsEmpty());

  driven.hand_back("A");
  EXPECT_THAT(driven.take_receivers<Forget>(), ElementsAre(Address::of(kCut), Address::of(kFit)));
  EXPECT_TRUE(driven.take<Closed>().at(0).second.cancelled);
}

class Service : public testing::Test {
 protected:
  Answer ask(RequestBody body) {
    send(std::move(body));
    const auto replies = service_->take<Reply>();
    EXPECT_EQ(replies.size(), 1U);
    EXPECT_EQ(replies.at(0).second.token, token_);
    return *replies.at(0).second.answer;
  }

  void send(RequestBody body) {
    service_->receive(Address::desk(),
                      Request{++token_, std::make_shared<RequestBody>(std::move(body))});
  }

  void restart() { service_ = start(service_->facts(), service_->now()); }
  OrderCounts counts() { return ask(AskStatus()).status.value().orders; }
  DrivenAgent& service() { return *service_; }
  const SmallShop& shop() const { return shop_; }

 private:
  std::unique_ptr<DrivenAgent> start(const std::vector<Fact>& facts, Time now) const {
    return std::make_unique<DrivenAgent>(Address::coordinator(),
                                         std::make_unique<CoordinatorService>(shop_.coordinator()),
                                         facts, now);
  }

  SmallShop shop_{"{}", Faults::any};
  std::unique_ptr<DrivenAgent> service_ = start({}, {});
  std::uint64_t token_ = 0;
};

TEST_F(Service, AnswersANewOrderWithItsProjectedEnd) {
  service().advance_to(minute(100));
  const OrderEntry order =
      ask(AddOrder{.id = "A", .product = "line", .due_in = minutes(60), .terms = {.quantity = 2}})
          .orders.at(0);
  EXPECT_EQ(order.arrival, minute(100));
  EXPECT_EQ(order.due, minute(160));
  EXPECT_EQ(order.promise.value().date, minute(100 + 2 * (4 + 10)));
  EXPECT_FALSE(order.promise.value().is_estimate);
}

TEST_F(Service, AnswersWithAnEstimateIfNoProjectionComesWithinASecond) {
  service().stall_tasks();
  send(AddOrder{"A", "line"});
  service().advance_to(Time(kMillisecond * 999));
  EXPECT_THAT(service().take_receivers<Reply>(), IsEmpty());
  service().advance_to(Time(kSecond));
  EXPECT_TRUE(
      service().take<Reply>().at(0).second.answer->orders.at(0).promise.value().is_estimate);
}

TEST_F(Service, AddsAnOrderOnceEvenAcrossARestart) {
  const Answer first = ask(AddOrder{"A", "line"});
  EXPECT_FALSE(first.repeated);
  EXPECT_TRUE(ask(AddOrder{"A", "single"}).repeated);
  EXPECT_EQ(service().take<Handover>().size(), 1U);

  restart();
  const Answer again = ask(PlaceOrder{shop().order("A", "line")});
  EXPECT_TRUE(again.repeated);
  EXPECT_EQ(again.orders.at(0).promise.value().date, first.orders.at(0).promise.value().date);
  EXPECT_THAT(service().take_receivers<Handover>(), IsEmpty());
  EXPECT_EQ(counts().open, 1);
}

TEST_F(Service, RefusesABadRequestAndStoresNothing) {
  const std::vector<std::pair<RequestBody, std::string>> cases{
      {AddOrder{"A", "pump"}, "pump"},
      {AddOrder{"", "line"}, "1 to 255 bytes"},
      {AddOrder{std::string(256, 'x'), "line"}, "1 to 255 bytes"},
      {AddOrder{.id = "A", .product = "line", .terms = {.quantity = 0}}, "quantity"},
      {AddOrder{.id = "A", .product = "line", .terms = {.late_cost = -1}}, "cost"},
      {CancelOrder{"A"}, "no order"},
      {ListOrders{"A"}, "no order"},
      {FenceMachine{"lathe"}, "lathe"}};
  for (const auto& [request, reason] : cases) {
    const Answer answer = ask(request);
    EXPECT_THAT(answer.refusal, HasSubstr(reason));
    EXPECT_FALSE(answer.try_later) << reason;
  }
  EXPECT_TRUE(service().facts().empty());
}

TEST_F(Service, RefusesARouteThatNamesAMachineOfAnotherStage) {
  Order order = *shop().order("A", "single");
  Product product = *order.product;
  product.parts[0].operations[0].times[0].machine = kF;
  order.product = std::make_shared<Product>(product);
  EXPECT_THAT(ask(PlaceOrder{std::make_shared<Order>(order)}).refusal, HasSubstr("shop lacks"));
  EXPECT_EQ(counts().open, 0);
}

TEST_F(Service, IgnoresAnOrderThatIsNotInARequest) {
  service().receive(Address::desk(), PlaceOrder{shop().order("A", "line")});
  EXPECT_EQ(counts().open, 0);
}

TEST_F(Service, ListsAHundredOrdersPerPage) {
  for (int number = 0; number <= 100; ++number) ask(AddOrder{std::to_string(number), "single"});
  const Answer first = ask(ListOrders());
  EXPECT_EQ(first.orders.size(), 100U);
  EXPECT_EQ(first.more, 100U);
  EXPECT_EQ(first.orders.at(0).terms, nullptr);

  const Answer second = ask(ListOrders{.from = 100, .with_terms = true});
  ASSERT_EQ(second.orders.size(), 1U);
  EXPECT_EQ(second.orders[0].terms->id, "100");
  EXPECT_FALSE(second.more);

  // Once the first is complete, the open orders fill exactly one page.
  service().receive(Address::of(kC1), Handover{finished_at(shop(), {})});
  const Answer open = ask(ListOrders{.open_only = true});
  EXPECT_EQ(open.orders.at(0).id, "1");
  EXPECT_EQ(open.orders.size(), 100U);
  EXPECT_FALSE(open.more);
}

TEST_F(Service, CancelsAnOrderAndKeepsItInTheHistory) {
  ask(AddOrder{"A", "line"});
  service().advance_to(minute(3));
  EXPECT_EQ(ask(CancelOrder{"A"}).orders.at(0).status, OrderStatus::cancelling);
  service().advance_to(minute(4));
  service().receive(Address::of(kCut), std::move(service().take<Handover>().at(0).second));

  restart();
  const OrderEntry order = ask(CancelOrder{"A"}).orders.at(0);
  EXPECT_EQ(order.status, OrderStatus::cancelled);
  EXPECT_EQ(order.end, minute(3));
  EXPECT_EQ(counts().cancelled, 1);
}

/// The coordinator's entry for a machine. The coordinator and the two stages come first.
AgentEntry entry_for(MachineId machine, const Answer& answer) {
  return answer.status.value().agents.at(3 + machine.index());
}

using MembershipOfAgents = Service;

TEST_F(MembershipOfAgents, AnAgentIsReachableFromItsFirstContactUntilItIsSilent) {
  EXPECT_FALSE(entry_for(kC2, ask(AskStatus())).heard);
  service().receive(Address::coordinator(),
                    Contact{Address::of(kC2), Contact::Change::restarted, 3});
  EXPECT_TRUE(entry_for(kC2, ask(AskStatus())).heard);
  service().receive(Address::coordinator(), Contact{Address::of(kC2), Contact::Change::silent});
  EXPECT_FALSE(entry_for(kC2, ask(AskStatus())).heard);
  EXPECT_EQ(entry_for(kC2, ask(AskStatus())).boot, 3U);
}

TEST_F(MembershipOfAgents, AHeartbeatShowsTheOrderThatAMachineRuns) {
  ask(AddOrder{"A", "line"});
  service().receive(Address::of(kC1), Beat{.busy = true, .order = 0});
  EXPECT_EQ(entry_for(kC1, ask(AskStatus())).order_id, "A");
  EXPECT_EQ(entry_for(kC1, ask(FenceMachine{"c1", 0})).order_id, "");
}

TEST_F(MembershipOfAgents, AFenceAsksEveryStageThroughTheCoordinatorsCustodian) {
  ask(FenceMachine{"c1", 0});
  const auto fences = service().take<Fence>();
  ASSERT_EQ(fences.size(), 1U);
  EXPECT_EQ(fences[0].first, Address::coordinator());
  EXPECT_EQ(fences[0].second.epoch, 1U);
  EXPECT_EQ(fences[0].second.witnesses, 2U);
  EXPECT_THAT(fences[0].second.keepers, ElementsAre(kCut, kFit));
}

TEST_F(MembershipOfAgents, ASecondFenceNeedsTheNewEpochAndTheEndOfTheFirst) {
  ask(FenceMachine{"c1", 0});
  restart();
  EXPECT_EQ(entry_for(kC1, ask(FenceMachine{"c1", 1})).epoch, 1U);

  service().receive(Address::of(kCut), Fenced{kC1, 2});
  EXPECT_TRUE(entry_for(kC1, ask(AskStatus())).fencing);
  service().receive(Address::of(kFit), Fenced{kC1, 0});
  const AgentEntry fenced = entry_for(kC1, ask(FenceMachine{"c1", 0}));
  EXPECT_FALSE(fenced.fencing);
  EXPECT_EQ(fenced.reissued, 2U);
  EXPECT_THAT(service().take_receivers<Fence>(), IsEmpty());
  EXPECT_EQ(entry_for(kC1, ask(FenceMachine{"c1", 1})).epoch, 2U);
}

HouseRules rules_under(const std::string& policy, Faults faults = Faults::scenario) {
  return SmallShop(policy, faults).coordinator().rules;
}

TEST(DefaultRules, FollowFromTheGoalOrFromTheRulesThatAreNamed) {
  const std::map<std::string, std::string> cases{
      {"{}", "immediate best-fit on-time, projected"},
      {"{goal: just-in-time}", "just-in-time best-fit on-time, projected"},
      {"{release: just-in-time, projection: false}", "just-in-time best-fit on-time, projected"},
      {"{dispatch: edd, projection: false}", "immediate best-fit edd"},
      {"{release: conwip}", "conwip best-fit on-time, projected"},
      {"{routing: brs}", "immediate brs fifo"},
      {"{routing: brs+all}", "immediate brs+iem+ctf fifo"},  // This shop is not a flow line.
      {"{routing: priced}", "immediate priced window"},
      {"{routing: {rule: priced, hold: true}}", "timed priced window"},
      {"{release: pr1}", "pr1 stpt fifo"},
      {"{release: plan}", "plan plan fifo"},
      {"{routing: plan}", "plan plan fifo"}};
  for (const auto& [policy, expected] : cases) {
    const HouseRules rules = rules_under(policy);
    EXPECT_EQ(rules.policy.release.name + " " + rules.policy.routing.name + " " +
                  rules.policy.dispatch.name + (rules.projects() ? ", projected" : ""),
              expected)
        << policy;
  }
}

TEST(DefaultRules, RulesThatCannotGoTogetherAreRefused) {
  EXPECT_THROW(rules_under("{release: pr1, routing: brs}"), InputError);
  EXPECT_THROW(rules_under("{release: plan, routing: sp}"), InputError);
  EXPECT_THROW(rules_under("{routing: brs+fdc}"), InputError);
  EXPECT_THROW(rules_under("{release: {rule: conwip, norm: 3}}"), InputError);
}

TEST(DefaultRules, TimeoutsFollowFromTheHeartbeatWhereAgentsMayDie) {
  EXPECT_FALSE(rules_under("{}").link);
  const HouseRules rules = rules_under("{routing: sp}\nnetwork: {heartbeat: 1s}", Faults::any);
  EXPECT_EQ(rules.link.value().resend, kMillisecond * 200);
  EXPECT_EQ(rules.link.value().silence, kSecond * 4);
  EXPECT_EQ(rules.policy.patience, kMillisecond * 200);
  EXPECT_TRUE(rules.projects());
}

TEST(DefaultRules, TimeoutsFollowFromTheDelayWhereOnlyMessagesAreLost) {
  const HouseRules rules = rules_under("{}\nnetwork: {delay: 2, jitter: 1, loss: 0.1}");
  EXPECT_EQ(rules.link.value().resend, minutes(3 * 2 + 2 * 1));
  EXPECT_FALSE(rules.agents_may_die());
}

}  // namespace
}  // namespace takt
