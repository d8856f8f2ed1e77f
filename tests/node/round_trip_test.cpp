#include <gtest/gtest.h>

#include <set>

#include "field_dump.h"
#include "samples.h"

namespace takt::samples {
namespace {

/// The agent learns names as they come, so its ids differ from the simulator's.
class RoundTrip : public testing::Test {
 protected:
  Delivery deliver(const Delivery& sent) {
    Delivery got;
    const std::vector<std::string> frames = simulator.encode_turn(sent);
    for (const std::string& frame : frames) {
      EXPECT_LT(frame.size(), 2 * kFrameSplitBytes);
      EXPECT_EQ(agent.decode_turn(frame, self, got), &frame == &frames.back());
    }
    return got;
  }

  template <typename Value>
  void expect_same(const Value& sent, const Value& got) {
    EXPECT_EQ(FieldDump::of(sent, simulator.names()), FieldDump::of(got, agent.names()));
  }

  Codec simulator{names()};
  Codec agent;
  Address self = agent.address(kReceiver.text(simulator.names()));
};

TEST_F(RoundTrip, EveryKindOfMessageKeepsEveryField) {
  const Delivery sent{{at(5), at(6)}, letters()};
  std::set<std::size_t> kinds;
  for (const Letter& letter : sent.letters) kinds.insert(letter.message.index());
  // `Contact`, `ClockStep`, `Projected` and `Quoted` stay within a process. `Request` and `Reply`
  // have frames of their own.
  EXPECT_EQ(kinds.size(), std::variant_size_v<Message> - 6);
  EXPECT_NE(self, kReceiver);
  expect_same(sent, deliver(sent));
}

TEST_F(RoundTrip, EffectsComeBackWithTheSimulatorsIds) {
  Effects sent{deliver({{}, letters()}).letters};
  const Address sender = sent.letters.front().from;
  sent.alarms = {{sender, at(7), {Wake::Reason::pull, kBig}}, {sender, kNever, {}}};
  Effects got;
  EXPECT_TRUE(simulator.decode_effects(agent.encode_effects(sent).at(0), Address::of(kMill), got));
  expect_same(got, sent);
}

TEST_F(RoundTrip, RoutingRecordsKeepEveryFieldAndMustChooseAnOption) {
  const StageId stage = kMill;
  Effects sent{.routings = {{stage,
                             at(1),
                             at(2),
                             "A1",
                             kBig,
                             true,
                             {{"cut", kMill1, kHour, kDay, 0}, {"lid/cut", kMill1}},
                             1},
                            {.stage = stage, .options = {{.machine = kMill1}}}}};
  Effects got;
  const Address sender = agent.address(Address::of(stage).text(simulator.names()));
  EXPECT_TRUE(agent.decode_effects(simulator.encode_effects(sent).at(0), sender, got));
  expect_same(sent, got);

  EXPECT_THROW(
      agent.decode_effects(simulator.encode_effects(sent).at(0), Address::coordinator(), got),
      WireError);
  sent.routings.back().chosen = 1;
  EXPECT_THROW(agent.decode_effects(simulator.encode_effects(sent).at(0), sender, got), WireError);
}

TEST_F(RoundTrip, AMessageByItselfKeepsEveryField) {
  for (const Letter& sent : letters())
    expect_same(sent, agent.decode_letter(simulator.encode_letter(sent)));
}

TEST_F(RoundTrip, EveryKindOfRequestAndTheReplyKeepEveryField) {
  std::set<std::size_t> kinds;
  for (const RequestBody& body : petitions()) {
    kinds.insert(body.index());
    const Request sent{kBig, std::make_shared<RequestBody>(body), "Büro"};
    Request got;
    agent.decode_request(simulator.encode_request(sent), got);
    expect_same(sent, got);
  }
  EXPECT_EQ(kinds.size(), std::variant_size_v<RequestBody>);
  const Reply reply{kBig, std::make_shared<Answer>(answer())};
  expect_same(reply, agent.decode_reply(simulator.encode_reply(reply)));
}

TEST_F(RoundTrip, EveryKindOfFactKeepsEveryField) {
  EXPECT_EQ(facts().size(), std::variant_size_v<Fact> - 1);
  for (const Fact& sent : facts())
    expect_same(sent, agent.decode_fact(simulator.encode_fact(sent)));
}

TEST_F(RoundTrip, SettingsKeepEveryField) {
  for (const AgentSettings& sent : settings()) {
    expect_same(sent, agent.decode_settings(simulator.encode_settings(sent)));
  }
}

TEST_F(RoundTrip, AbsentTimeOutsStayAbsent) {
  const AgentSettings sent = CoordinatorSettings{{{{"immediate"}, {"brs"}, {"fifo"}}}};
  expect_same(sent, agent.decode_settings(simulator.encode_settings(sent)));
}

TEST_F(RoundTrip, EveryKindOfAddressSurvives) {
  for (const Address sent : {Address::coordinator(), Address::desk(), Address::of(kMill),
                             Address::of(kBench), Address::controller_of(kMill2)}) {
    expect_same(sent, agent.decode_hello(simulator.encode_hello(sent)));
  }
}

TEST_F(RoundTrip, NoAgentLearnsOfACancellationBeforehand) {
  Order cancelled = *order();
  cancelled.cancel_at = at(50);
  Delivery sent;
  sent.letters.emplace_back(Address::desk(), kReceiver,
                            PlaceOrder{std::make_shared<Order>(cancelled)});
  EXPECT_EQ(std::get<PlaceOrder>(deliver(sent).letters.at(0).message).order->cancel_at, kNever);
}

TEST_F(RoundTrip, ALongTurnIsCutIntoFramesAndKeepsItsOrder) {
  Delivery sent{{at(1), at(2)}};
  for (int i = 0; i < 50; ++i) {
    sent.letters.emplace_back(Address::desk(), kReceiver,
                              CancelOrder{std::to_string(i) + std::string(60'000, 'x')});
  }
  EXPECT_EQ(simulator.encode_turn(sent).size(), 3U);
  EXPECT_TRUE(FieldDump::of(sent, simulator.names()) ==
              FieldDump::of(deliver(sent), agent.names()));
}

TEST_F(RoundTrip, ARouteIsDecodedOnceUntilOthersCrowdItOut) {
  const auto part_as_delivered = [&](const std::string& path) {
    JobPtr sent = job();
    Part part = *sent->part;
    part.path = path;
    sent->part = std::make_shared<Part>(part);
    Delivery delivery;
    delivery.letters.emplace_back(Address::desk(), kReceiver, Handover{std::move(sent)});
    return std::get<Handover>(deliver(delivery).letters.at(0).message).job->part;
  };
  const auto first = part_as_delivered("first/");
  EXPECT_EQ(part_as_delivered("first/"), first);
  for (char letter = 'a'; letter <= 'z'; ++letter) part_as_delivered(std::string(20'000, letter));
  const auto again = part_as_delivered("first/");
  EXPECT_NE(again, first);
  EXPECT_EQ(again->path, "first/");
}

}  // namespace
}  // namespace takt::samples
