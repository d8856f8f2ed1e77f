#include "agents/custody/peers.h"

#include <algorithm>
#include <utility>

#include "shop/check.h"

namespace takt {

Link& Peers::link(const LinkCount& count) {
  const auto [entry, is_new] = links_.try_emplace(count.peer, count, identity_.boot, timing_);
  if (is_new) creation_order_.push_back(&entry->second);
  return entry->second;
}

LinkCount Peers::count(Address peer) const {
  const auto found = links_.find(peer);
  return found != links_.end() ? found->second.count() : LinkCount{peer, identity_.epoch};
}

std::size_t Peers::unsent() const {
  std::size_t unsent = 0;
  for (const auto& [peer, link] : links_) unsent += link.unsent();
  return unsent;
}

std::uint64_t Peers::packets() const {
  std::uint64_t packets = 0;
  for (const auto& [peer, link] : links_) packets += link.packets();
  return packets;
}

std::vector<MachineEpoch> Peers::epochs_for(Address stage) {
  std::vector<MachineEpoch> epochs;
  for (const Address neighbour : neighbours_) {
    const auto found = links_.find(neighbour);
    if (found != links_.end() && found->second.epoch() > 0)
      epochs.push_back({neighbour.machine(), found->second.epoch()});
  }
  if (epochs.empty()) return epochs;
  for (const Outgoing& message : link(stage).outbox()) {
    const auto* fence = std::get_if<Fence>(&message.contents->message);
    if (fence == nullptr) continue;
    const auto listed = std::ranges::find(epochs, fence->machine, &MachineEpoch::machine);
    if (listed != epochs.end()) listed->epoch = std::min(listed->epoch, fence->epoch - 1);
  }
  return epochs;
}

void Peers::boot(Turn& turn) {
  turn.store(identity_);
  liveness_.clear();
  for (const Address neighbour : neighbours_) liveness_[neighbour].last_received = turn.link_now();
  reset_backoffs(turn.link_now());
}

void Peers::reset_backoffs(Time link_now) {
  for (auto& [peer, link] : links_) link.reset_backoff(link_now);
}

void Peers::enter_epoch(std::uint32_t epoch, Turn& turn) {
  TAKT_CHECK(epoch > identity_.epoch, "epochs only rise");
  for (auto& [peer, link] : links_) {
    link.enter_epoch(epoch, turn);
    turn.erase(key_of(LinkCount{peer}));
  }
  creation_order_.clear();
  links_.clear();
  identity_ = {identity_.boot + 1, epoch};
}

std::optional<Contact> Peers::note_received(Address peer, std::uint64_t boot, Time link_now) {
  const Liveness before = std::exchange(liveness_[peer], {boot, link_now});
  if (boot == before.boot && !before.silent) return std::nullopt;
  if (peer.is_agent() && timing_.beat) link(peer).reset_backoff(link_now);
  return Contact{
      peer, boot == before.boot ? Contact::Change::reachable : Contact::Change::restarted, boot};
}

Contact Peers::note_fenced(Address machine) {
  liveness_[machine] = {.silent = true};
  return {machine};
}

std::vector<Contact> Peers::find_silent(Time link_now) {
  // An agent that was itself paused cannot know which peers were silent during the pause.
  const bool was_paused = link_now - std::exchange(last_check_, link_now) > timing_.silence / 2;
  std::vector<Contact> changes;
  for (const Address neighbour : neighbours_) {
    Liveness& liveness = liveness_[neighbour];
    if (was_paused) liveness.last_received = link_now;
    if (liveness.silent || link_now - liveness.last_received < timing_.silence) continue;
    liveness.silent = true;
    changes.push_back({neighbour, Contact::Change::silent, liveness.boot});
  }
  return changes;
}

Time Peers::resend(Turn& turn) {
  Time next = kNever;
  for (Link* link : creation_order_) {
    if (link->next_resend() <= turn.link_now()) link->resend(turn);
    next = std::min(next, link->next_resend());
  }
  return next;
}

}  // namespace takt
