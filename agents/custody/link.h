#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <memory>

#include "agents/agent.h"
#include "agents/settings.h"

namespace takt {

/// One end of the link between two agents. A reliable message is numbered, stored before it is
/// sent, sent until it is acknowledged, and accepted once, in order.
class Link {
 public:
  /// At one time, so many messages are sent again, and so many are kept that came out of turn.
  static constexpr std::size_t kWindow = 256;

  Link(const LinkCount& count, std::uint64_t boot, const LinkTiming& timing)
      : count_(count), boot_(boot), timing_(timing), backoff_(timing.resend) {}

  /// In order of number.
  void recall(const Outgoing& message) { outbox_.push_back(message); }

  /// Returns the message's number.
  std::uint64_t send(std::shared_ptr<const Contents> contents, Turn& turn);
  void send_best_effort(std::shared_ptr<const Contents> contents, Turn& turn) {
    transmit(0, std::move(contents), turn);
  }

  /// False if the packet acknowledges what was never sent: one end has lost its journal.
  bool is_credible(const Packet& packet) const { return packet.accepted <= count_.sent; }
  /// Takes a credible packet of this epoch.
  void on_packet(const Packet& packet, Turn& turn);
  /// The peer's next reliable message, or null. The caller must store what follows from it, in the
  /// same turn.
  std::shared_ptr<const Contents> accept(Turn& turn);
  /// Sends a bare packet, if none has gone since the peer was last owed one.
  void acknowledge(Turn& turn);

  /// When `resend` is due; `kNever` with nothing to send.
  Time next_resend() const { return outbox_.empty() ? kNever : resend_at_; }
  void resend(Turn& turn);
  /// The peer is back, so there is no more reason to hold off.
  void reset_backoff(Time link_now);

  /// Drops all that is under way, and starts counting afresh.
  void enter_epoch(std::uint32_t epoch, Turn& turn);

  std::uint32_t epoch() const { return count_.epoch; }
  std::size_t unsent() const { return outbox_.size(); }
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
