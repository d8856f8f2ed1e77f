// Two ends of a link, and a network in the test's hands.

#include "agents/custody/link.h"

#include <gtest/gtest.h>

namespace takt {
namespace {

constexpr Address kSender = Address::coordinator();
constexpr Address kReceiver = Address::of(StageId(0));
constexpr LinkTiming kTiming{kMillisecond * 100};

struct End {
  End(Address own, Address peer) : self(own), link({peer}, 1, kTiming) {}

  Turn turn(Time now = {}) { return {self, {now, now}, effects}; }

  void send(OrderNumber order) {
    Turn now = turn();
    link.send(std::make_shared<Contents>(Contents{Cancel{order}}), now);
  }

  std::vector<Packet> sent() {
    std::vector<Packet> packets;
    for (const Letter& letter : std::exchange(effects.letters, {}))
      packets.push_back(std::get<Packet>(letter.message));
    return packets;
  }

  /// The orders of the messages that it accepts.
  std::vector<OrderNumber> on_packet(const Packet& packet) {
    Turn now = turn();
    link.on_packet(packet, now);
    std::vector<OrderNumber> orders;
    while (const auto contents = link.accept(now))
      orders.push_back(std::get<Cancel>(contents->message).order);
    link.acknowledge(now);
    return orders;
  }

  Address self;
  Link link;
  Effects effects{.has_journal = true};
};

using Orders = std::vector<OrderNumber>;

TEST(Link, AcceptsEachMessageOnceAndInOrder) {
  End sender(kSender, kReceiver);
  End receiver(kReceiver, kSender);
  for (const OrderNumber order : {7, 8, 9}) sender.send(order);
  const std::vector<Packet> packets = sender.sent();
  EXPECT_EQ(receiver.on_packet(packets[2]), Orders());
  EXPECT_EQ(receiver.on_packet(packets[0]), Orders({7}));
  EXPECT_EQ(receiver.on_packet(packets[0]), Orders());
  EXPECT_EQ(receiver.on_packet(packets[1]), Orders({8, 9}));
  EXPECT_EQ(receiver.on_packet(packets[2]), Orders());

  Orders acknowledged;
  for (const Packet& packet : receiver.sent()) acknowledged.push_back(packet.accepted);
  EXPECT_EQ(acknowledged, Orders({0, 1, 1, 3, 3}));
}

TEST(Link, SyncsBeforeItSendsAndBeforeItAcknowledges) {
  End sender(kSender, kReceiver);
  End receiver(kReceiver, kSender);
  sender.send(7);
  EXPECT_TRUE(std::exchange(sender.effects.must_sync, false));
  receiver.on_packet(sender.sent().at(0));
  EXPECT_TRUE(receiver.effects.must_sync);
  sender.on_packet(receiver.sent().at(0));
  EXPECT_FALSE(sender.effects.must_sync);  // to forget an acknowledgement costs only a resend
  EXPECT_EQ(sender.link.next_resend(), kNever);
}

TEST(Link, ResendsAtPausesThatDoubleUpToALimit) {
  End sender(kSender, kReceiver);
  sender.send(7);
  std::vector<std::int64_t> milliseconds;
  for (int i = 0; i < 6; ++i) {
    milliseconds.push_back(sender.link.next_resend().micros() / 1000);
    Turn turn = sender.turn(sender.link.next_resend());
    sender.link.resend(turn);
  }
  EXPECT_EQ(milliseconds, std::vector<std::int64_t>({100, 300, 700, 1500, 3100, 4700}));
  EXPECT_EQ(sender.sent().size(), 7);
}

TEST(Link, RefusesAnAcknowledgementOfWhatItNeverSent) {
  End sender(kSender, kReceiver);
  sender.send(7);
  EXPECT_TRUE(sender.link.is_credible({.accepted = 1}));
  EXPECT_FALSE(sender.link.is_credible({.accepted = 2}));
}

}  // namespace
}  // namespace takt
