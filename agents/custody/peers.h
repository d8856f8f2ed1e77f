#pragma once

#include <map>
#include <optional>
#include <vector>

#include "agents/custody/link.h"

namespace takt {

/// An agent's links, and who of its neighbours is heard.
class Peers {
 public:
  /// Neighbours are sent heartbeats, and missed when they fall silent. Links to others are made as
  /// they are needed.
  Peers(std::vector<Address> neighbours, const LinkTiming& timing)
      : neighbours_(std::move(neighbours)), timing_(timing) {}

  void recall(const Identity& last) { identity_ = {last.boot + 1, last.epoch}; }
  void recall(const LinkCount& count) { link(count); }
  void recall(const Outgoing& message) { link(message.to).recall(message); }

  const Identity& identity() const { return identity_; }
  const std::vector<Address>& neighbours() const { return neighbours_; }
  Link& link(Address peer) { return link(LinkCount{peer, identity_.epoch}); }
  std::size_t unsent() const;
  std::uint64_t packets() const;

  /// Stores this start, and begins to listen for the neighbours.
  void boot(Turn& turn);
  /// For a machine that learns that it was fenced: it starts afresh, with empty links.
  void enter_epoch(std::uint32_t epoch, Turn& turn);

  /// Whether `boot` is from before a restart that has been heard of.
  bool is_outdated(Address peer, std::uint64_t boot) { return boot < liveness_[peer].boot; }
  bool is_silent(Address peer) { return liveness_[peer].silent; }
  /// Each returns what has changed, for the agent.
  std::optional<Contact> note_received(Address peer, std::uint64_t boot, Time link_now);
  Contact note_fenced(Address machine);
  std::vector<Contact> find_silent(Time link_now);

  /// Sends again what is due, and returns when it must next be called, or `kNever`.
  Time resend(Turn& turn);

 private:
  struct Liveness {
    std::uint64_t boot = 0;
    Time last_received;
    bool silent = false;
  };

  /// It is made from `count` if there is none.
  Link& link(const LinkCount& count);

  std::vector<Address> neighbours_;
  LinkTiming timing_;
  Identity identity_{1};
  std::map<Address, Link> links_;
  /// As they were made. The order of addresses differs from one process to another.
  std::vector<Link*> creation_order_;
  std::map<Address, Liveness> liveness_;
  Time last_check_;
};

}  // namespace takt
