#include "agents/custody/link.h"

#include <algorithm>
#include <utility>

#include "shop/check.h"

namespace takt {
namespace {

/// The backoff between resends doubles, up to this multiple of its first value.
constexpr int kMaxBackoffFactor = 16;

}  // namespace

std::uint64_t Link::send(std::shared_ptr<const Contents> contents, Turn& turn) {
  TAKT_CHECK(outbox_.empty() || outbox_.back().number <= count_.sent,
             "a link's counter never goes back");
  if (outbox_.empty()) resend_at_ = turn.link_now() + backoff_;
  outbox_.push_back({count_.peer, ++count_.sent, contents});
  turn.store(outbox_.back());
  turn.store(count_);
  transmit(count_.sent, std::move(contents), turn);
  return count_.sent;
}

void Link::on_packet(const Packet& packet, Turn& turn) {
  TAKT_CHECK(is_credible(packet), "only a message that was sent is acknowledged");
  while (!outbox_.empty() && outbox_.front().number <= packet.accepted) {
    turn.erase_lazily(key_of(outbox_.front()));
    outbox_.pop_front();
    backoff_ = timing_.resend;
    resend_at_ = turn.link_now() + backoff_;
  }
  if (packet.number == 0) return;
  owes_acknowledgement_ = true;
  if (packet.number > count_.accepted && packet.number - count_.accepted <= kWindow) {
    out_of_order_.emplace(packet.number, packet.contents);
  }
}

std::shared_ptr<const Contents> Link::accept(Turn& turn) {
  if (out_of_order_.empty() || out_of_order_.begin()->first != count_.accepted + 1) return nullptr;
  ++count_.accepted;
  turn.store(count_);
  owes_acknowledgement_ = true;
  return std::move(out_of_order_.extract(out_of_order_.begin()).mapped());
}

void Link::acknowledge(Turn& turn) {
  if (owes_acknowledgement_) transmit(0, nullptr, turn);
}

void Link::resend(Turn& turn) {
  for (std::size_t i = 0; i < std::min(outbox_.size(), kWindow); ++i) {
    transmit(outbox_[i].number, outbox_[i].contents, turn);
  }
  backoff_ = std::min(backoff_ * 2, timing_.resend * kMaxBackoffFactor);
  resend_at_ = turn.link_now() + backoff_;
}

void Link::reset_backoff(Time link_now) {
  backoff_ = timing_.resend;
  resend_at_ = link_now;
}

void Link::enter_epoch(std::uint32_t epoch, Turn& turn) {
  TAKT_CHECK(epoch > count_.epoch, "epochs only rise");
  for (const Outgoing& message : outbox_) turn.erase(key_of(message));
  *this = Link({count_.peer, epoch}, boot_, timing_);
  turn.store(count_);
}

void Link::transmit(std::uint64_t number, std::shared_ptr<const Contents> contents, Turn& turn) {
  owes_acknowledgement_ = false;
  ++packets_;
  turn.send(count_.peer, Packet{boot_, count_.epoch, number, count_.accepted, std::move(contents)});
}

}  // namespace takt
