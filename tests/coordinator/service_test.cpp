// The coordinator's refusals, history and archive, with real agents on a scripted floor.

#include <gmock/gmock.h>

#include "coordinator/scripted_shop.h"
#include "formats/scenario/load.h"

namespace takt {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class ServedShop : public testing::Test {
 protected:
  static constexpr MachineId kSaw{0};
  static constexpr MachineId kBench{1};
  static constexpr Duration kRetention = kMinute;

  static Scenario scenario() {
    Scenario made = parse_scenario(R"(
stages: {cut: [saw], fit: [bench]}
products: {p: {route: [{stage: cut, time: 10}, {stage: fit, time: 5}]}}
orders: [{id: unused, product: p}]
)",
                                   "shop");
    made.retention = kRetention;
    return made;
  }

  Answer ask(RequestBody body) {
    const std::shared_ptr<const Answer> answer = shop.request(std::move(body));
    shop.deliver_all();
    if (!answer) throw std::runtime_error("the coordinator does not answer");
    return *answer;
  }

  void add(const std::string& id, Quantity quantity = 1) {
    ask(AddOrder{.id = id, .product = "p", .terms = {quantity}});
  }

  void finish(MachineId machine) {
    shop.finish(machine, {});
    shop.route();
    shop.deliver_all();
  }

  void complete(const std::string& id) {
    add(id);
    finish(kSaw);
    finish(kBench);
  }

  void restart() {
    coordinator().crash();
    coordinator().start();
    shop.route();
    shop.deliver_all();
  }

  /// As "1 order_accepted A".
  std::vector<std::string> history(const ListEvents& list = {}) {
    std::vector<std::string> lines;
    for (const HistoryEvent& event : ask(list).events)
      lines.push_back(std::to_string(event.number) + " " + std::string(name_of(event.type)) + " " +
                      event.order_id);
    return lines;
  }

  void expect_refusal(RequestBody body, RefusalKind kind, const std::string& reason) {
    const std::vector<std::string> before = history();
    const Answer answer = ask(std::move(body));
    EXPECT_THAT(answer.refusal, HasSubstr(reason));
    EXPECT_EQ(answer.refusal_kind, kind) << answer.refusal;
    EXPECT_EQ(history(), before) << "a refused request changes nothing";
  }

  ScriptedProcess& coordinator() { return shop.process(Address::coordinator()); }

  ScriptedShop shop{scenario()};
};

TEST_F(ServedShop, RefusesAChangeToAnUnknownOrClosedOrder) {
  complete("A");
  add("B");
  ask(CancelOrder{"B"});
  expect_refusal(PauseOrder{"C"}, RefusalKind::unknown, "there is no order 'C'");
  expect_refusal(PauseOrder{"B"}, RefusalKind::conflict, "is cancelled");
  expect_refusal(AmendOrder{.id = "A", .quantity = 2}, RefusalKind::conflict, "is completed");
  restart();
  expect_refusal(AmendOrder{.id = "A", .quantity = 2}, RefusalKind::conflict, "is completed");
}

TEST_F(ServedShop, RefusesAQuantityBelowWhatIsMade) {
  add("A", 5);
  expect_refusal(AmendOrder{.id = "A", .quantity = 0}, RefusalKind::invalid,
                 "must be from 0.000001");
  finish(kSaw);
  expect_refusal(AmendOrder{.id = "A", .quantity = 4}, RefusalKind::conflict,
                 "5 pieces are already made");
  restart();
  expect_refusal(AmendOrder{.id = "A", .quantity = 4}, RefusalKind::conflict,
                 "5 pieces are already made");
  EXPECT_THAT(ask(AmendOrder{.id = "A", .quantity = 6}).notes,
              ElementsAre(HasSubstr("already done for 5 pieces")));
  EXPECT_EQ(ask(AmendOrder{.id = "A", .quantity = 5}).refusal, "");
}

TEST_F(ServedShop, AmendsAFractionDownToWhatIsMade) {
  add("A", Quantity::nearest(2.5));
  finish(kSaw);
  restart();
  expect_refusal(AmendOrder{.id = "A", .quantity = Quantity::nearest(2.4)}, RefusalKind::conflict,
                 "a quantity of 2.4, as 2.5 units are already made");
  EXPECT_TRUE(ask(AmendOrder{.id = "A", .quantity = Quantity::nearest(2.5)}).repeated);
  EXPECT_THAT(ask(AmendOrder{.id = "A", .quantity = 3}).notes,
              ElementsAre(HasSubstr("already done for 2.5 units")));
}

TEST_F(ServedShop, TakesARoundedUpCountForAllOfAFraction) {
  add("A", Quantity::nearest(2.5));
  shop.finish(kSaw, {.work = std::make_shared<WorkReport>(WorkReport{.made = 3})});
  shop.route();
  shop.deliver_all();
  finish(kBench);
  const std::vector<HistoryEvent> events = ask(ListEvents()).events;
  EXPECT_EQ(events.back().type, HistoryEvent::Type::order_completed);
  for (const HistoryEvent& event : events)
    EXPECT_EQ(event.quantity.text(), "2.5") << name_of(event.type);
}

TEST_F(ServedShop, RefusesAnImpossibleMaintenance) {
  constexpr auto kPlan = ChangeMachine::Action::plan_maintenance;
  shop.advance(kSecond * 2);
  expect_refusal(ChangeMachine{"sav"}, RefusalKind::unknown, "'saw'");
  expect_refusal(ChangeMachine{"saw", kPlan, {Time(kHour), Time(kHour)}}, RefusalKind::invalid,
                 "must end after it begins");
  expect_refusal(ChangeMachine{"saw", kPlan, {Time(), Time(kSecond)}}, RefusalKind::invalid,
                 "already be over");
  expect_refusal(ChangeMachine{"saw", kPlan, {Time(kHour), kNever}}, RefusalKind::invalid,
                 "needs an end");
}

TEST_F(ServedShop, RecordsARepeatedRequestOnce) {
  add("A");
  const std::size_t before = history().size();
  const std::vector<RequestBody> changes{
      AmendOrder{.id = "A", .due = Time(kHour)},
      PauseOrder{"A"},
      PauseOrder{"A", false},
      ChangeMachine{"saw"},
      ChangeMachine{"saw", ChangeMachine::Action::resume},
      ChangeMachine{"saw", ChangeMachine::Action::plan_maintenance, {Time(kHour), Time(kDay)}}};
  for (const RequestBody& change : changes) {
    EXPECT_FALSE(ask(change).repeated);
    restart();
    EXPECT_TRUE(ask(change).repeated);
  }
  EXPECT_EQ(history().size(), before + changes.size());
}

TEST_F(ServedShop, NumbersEventsWithoutAGapThroughARestartAndGivesThemInPages) {
  add("A");
  coordinator().crash();
  finish(kSaw);
  restart();
  shop.advance(kSecond);
  finish(kBench);
  EXPECT_THAT(history(),
              ElementsAre("1 order_accepted A", "2 order_released A", "3 operation_started A",
                          "4 operation_finished A", "5 operation_started A",
                          "6 operation_finished A", "7 order_completed A"));
  const Answer page = ask(ListEvents{.since = 2, .limit = 2});
  EXPECT_EQ(page.events.size(), 2U);
  EXPECT_EQ(page.more, 4U);
  EXPECT_EQ(page.last_event, 7U);
}

TEST_F(ServedShop, ArchivesAClosedOrderAndStillKnowsItAfterARestart) {
  complete("A");
  EXPECT_TRUE(coordinator().all<OrderTerms>().empty());
  EXPECT_TRUE(coordinator().all<OrderState>().empty());
  restart();
  const Answer again = ask(AddOrder{"A", "p"});
  EXPECT_TRUE(again.repeated);
  EXPECT_EQ(again.orders.at(0).status, OrderStatus::completed);
  add("B");
  const std::vector<OrderEntry> orders = ask(ListOrders()).orders;
  ASSERT_EQ(orders.size(), 2U);
  EXPECT_EQ(orders[1].number, 1U);
  const OrderCounts counts = ask(AskStatus()).status.value().orders;
  EXPECT_EQ(counts.completed, 1);
  EXPECT_EQ(counts.open, 1);
}

TEST_F(ServedShop, CompletesAnOrderInTheHistoryOnlyAfterItsOperationsOrAfterAWait) {
  for (const bool comes_back : {true, false}) {
    const std::string id = comes_back ? "A" : "B";
    add(id);
    coordinator().crash();
    finish(kSaw);
    shop.isolate(Address::of(kSaw));
    restart();
    finish(kBench);
    shop.advance(kSecond);
    EXPECT_EQ(ask(ListOrders{id}).orders.at(0).status, OrderStatus::completed);
    EXPECT_THAT(history().back(), HasSubstr("operation_finished"));
    if (comes_back) shop.reconnect(Address::of(kSaw));
    shop.advance(kSecond * (comes_back ? 1 : 10));
    EXPECT_THAT(history().back(), HasSubstr("order_completed " + id));
  }
}

TEST_F(ServedShop, LetsThePastExpireButNothingOfAnOpenOrder) {
  complete("A");
  shop.advance(kSecond);
  add("B");
  shop.advance(kRetention * 2);
  EXPECT_THAT(history(),
              ElementsAre("8 order_accepted B", "9 order_released B", "10 operation_started B"));
  EXPECT_EQ(ask(ListEvents()).first_event, 8U);
  expect_refusal(ShowOrder{"A"}, RefusalKind::unknown, "there is no order");
  restart();
  EXPECT_EQ(ask(AskStatus()).status.value().orders.completed, 1);
  EXPECT_EQ(ask(AddOrder{"C", "p"}).orders.at(0).number, 2U);
}

}  // namespace
}  // namespace takt
