#pragma once

#include <map>
#include <optional>
#include <vector>

#include "agents/custody/link.h"

namespace takt {

/// An agent's links, and its failure detector: which of its peers are reachable, and in which
/// incarnation. All times are in link time.
class Peers {
 public:
  /// The `neighbours` are the peers that are watched for silence. A link to any peer is made when
  /// it is first needed.
  Peers(std::vector<Address> neighbours, const LinkTiming& timing)
      : neighbours_(std::move(neighbours)), timing_(timing) {}

  /// These restore stored facts. The `Identity` must come first, as new links depend on it.
  void recall(const Identity& last) { identity_ = {last.boot + 1, last.epoch}; }
  void recall(const LinkCount& count) { link(count); }
  void recall(const Outgoing& message) { link(message.to).recall(message); }

  const Identity& identity() const { return identity_; }
  const std::vector<Address>& neighbours() const { return neighbours_; }
  /// Makes the link if there is none. The reference is valid until `enter_epoch`.
  Link& link(Address peer) { return link(LinkCount{peer, identity_.epoch}); }
  /// It makes no link.
  LinkCount count(Address peer) const;
  /// These two are sums over all links. See `Link`.
  std::size_t unsent() const;
  std::uint64_t packets() const;

  /// The machines' epochs that `stage` may adopt from a heartbeat. They leave out any fence that is
  /// still on its way to that stage, because the stage confirms a fence only if its epoch is new.
  std::vector<MachineEpoch> epochs_for(Address stage);

  /// Stores this incarnation's `Identity`, starts the neighbours' silence timeouts, and makes all
  /// resends due.
  void boot(Turn& turn);
  /// For a machine that learns that it was fenced: drops all links, and begins a new incarnation in
  /// a higher epoch. Call `boot` afterwards.
  void enter_epoch(std::uint32_t epoch, Turn& turn);

  /// Whether `boot` is older than an incarnation of the peer that is already known.
  bool is_outdated(Address peer, std::uint64_t boot) { return boot < liveness_[peer].boot; }
  bool is_silent(Address peer) { return liveness_[peer].silent; }
  /// Records a message from the peer. Returns a `Contact` if the peer was silent, or if this is a
  /// new incarnation of it.
  std::optional<Contact> note_received(Address peer, std::uint64_t boot, Time link_now);
  /// Marks a fenced machine as silent, and returns the `Contact` that reports this.
  Contact note_fenced(Address machine);
  /// Returns the neighbours that have become silent since the last call. Call it with each
  /// heartbeat.
  std::vector<Contact> find_silent(Time link_now);

  /// Makes all resends due.
  void reset_backoffs(Time link_now);
  /// Sends again whatever is due. Returns when it must next be called, or `kNever`.
  Time resend(Turn& turn);

 private:
  struct Liveness {
    std::uint64_t boot = 0;
    Time last_received;
    bool silent = false;
  };

  /// Returns the link to `count.peer`, and makes it from `count` if there is none.
  Link& link(const LinkCount& count);

  std::vector<Address> neighbours_;
  LinkTiming timing_;
  Identity identity_{1};
  std::map<Address, Link> links_;
  /// Resends go in this order, because the order of addresses differs between processes.
  std::vector<Link*> creation_order_;
  std::map<Address, Liveness> liveness_;
  Time last_check_;
};

}  // namespace takt
