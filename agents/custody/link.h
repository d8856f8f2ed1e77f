#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>

#include "agents/agent.h"
#include "agents/settings.h"

namespace takt {

/// One end of the link between two agents. A reliable message is numbered, stored before it is
/// sent, and sent again until it is acknowledged. The other end accepts it exactly once, and in
/// order.
///
/// For each incoming packet, call `on_packet`, then `accept` until it returns null, and then
/// `acknowledge`. All times are in link time.
class Link {
 public:
  /// The most messages that are sent again at one time, and the most that are kept when they arrive
  /// out of order.
  static constexpr std::size_t kWindow = 256;

  /// `count` has the peer's address and the stored counters. `boot` is this agent's incarnation.
  Link(const LinkCount& count, std::uint64_t boot, const LinkTiming& timing)
      : count_(count), boot_(boot), timing_(timing), backoff_(timing.resend) {}

  /// Restores an unacknowledged message. They must be restored in the order of their numbers.
  void recall(const Outgoing& message) { outbox_.push_back(message); }

  /// Sends a reliable message, and returns its number.
  std::uint64_t send(std::shared_ptr<const Contents> contents, Turn& turn);
  /// Sends a message once, without storing it. With null, it sends an empty packet.
  void send_best_effort(std::shared_ptr<const Contents> contents, Turn& turn) {
    transmit(0, std::move(contents), turn);
  }

  /// False if the packet acknowledges a message that was never sent. One end has then lost its
  /// journal.
  bool is_credible(const Packet& packet) const { return packet.accepted <= count_.sent; }
  /// Processes the packet's acknowledgement, and keeps any reliable message for `accept`. The
  /// packet must be credible, and belong to this epoch.
  void on_packet(const Packet& packet, Turn& turn);
  /// Returns the peer's next reliable message, or null if it has not arrived. The message now
  /// counts as delivered, so the caller must store its consequences in the same turn.
  std::shared_ptr<const Contents> accept(Turn& turn);
  /// Sends an empty packet if an acknowledgement is due and no other packet has carried it.
  void acknowledge(Turn& turn);

  /// When `resend` is due, or `kNever` if all messages are acknowledged.
  Time next_resend() const { return outbox_.empty() ? kNever : resend_at_; }
  /// Sends the oldest unacknowledged messages again, and doubles the backoff, up to a limit.
  void resend(Turn& turn);
  /// Makes `resend` due at once, with the shortest backoff. It is for when the peer may be
  /// reachable again.
  void reset_backoff(Time link_now);

  /// Drops all messages in both directions, and restarts the numbering. `epoch` must be higher than
  /// the current one.
  void enter_epoch(std::uint32_t epoch, Turn& turn);

  const LinkCount& count() const { return count_; }
  std::uint32_t epoch() const { return count_.epoch; }
  /// The number of reliable messages that are not yet acknowledged.
  std::size_t unsent() const { return outbox_.size(); }
  const std::deque<Outgoing>& outbox() const { return outbox_; }
  /// The number of packets that this incarnation has sent in this epoch.
  std::uint64_t packets() const { return packets_; }
  bool is_acknowledged(std::uint64_t number) const {
    return outbox_.empty() || number < outbox_.front().number;
  }

 private:
  void transmit(std::uint64_t number, std::shared_ptr<const Contents> contents, Turn& turn);

  LinkCount count_;
  std::uint64_t boot_;
  LinkTiming timing_;
  std::deque<Outgoing> outbox_;
  std::map<std::uint64_t, std::shared_ptr<const Contents>> out_of_order_;
  bool owes_acknowledgement_ = false;
  std::uint64_t packets_ = 0;
  Duration backoff_;
  Time resend_at_;
};

}  // namespace takt
