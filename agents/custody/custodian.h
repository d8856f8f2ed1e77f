#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "agents/custody/dispatched_jobs.h"
#include "agents/custody/held_jobs.h"
#include "agents/custody/peers.h"
#include "agents/custody/start_lease.h"

namespace takt {

/// Stands between an agent and a world that loses messages and kills processes, so that the agent
/// need not know. It sends the agent's messages as packets, stores the jobs that it holds, and
/// tells it who is silent. A job has one holder at every moment: it leaves the journal of one agent
/// for the outbox in one commit, and enters the next agent's before that is acknowledged.
///
/// Letters to and from the desk and the controller pass as they are. It refuses, and counts, any
/// message that its sender has no business sending.
class Custodian final : public Agent {
 public:
  using MakeAgent = std::function<std::unique_ptr<Agent>()>;

  /// A machine's `neighbours` include its controller. `make_agent` is called again after a fence.
  Custodian(Address self, const LinkTiming& timing, std::vector<Address> neighbours,
            MakeAgent make_agent);

  void handle(Address from, Message& message, Turn& turn) override;
  void recall(const Fact& fact) override;

  /// For messages that the host could not read or would not hear.
  void count_refusals(std::uint64_t count) { beat_.refused += count; }
  std::uint64_t refusals() const { return beat_.refused; }
  /// The peers that have acknowledged messages of which this journal knows nothing, as they came.
  const std::vector<Address>& peers_ahead_of_journal() const { return peers_ahead_of_journal_; }

 private:
  using Role = Address::Role;
  using SharedContents = std::shared_ptr<const Contents>;

  void boot(Turn& turn);
  void on_wake(Message& message, Turn& turn);
  void on_external(Address from, Message& message, Turn& turn);
  void on_packet(Address from, const Packet& packet, Turn& turn);
  bool is_valid(Address from, const Packet& packet) const;
  bool reconcile_epoch(Address from, const Packet& packet, Turn& turn);
  void deliver(Address from, const SharedContents& contents, Turn& turn);
  void take_job(Address from, const SharedContents& contents, Turn& turn);
  void raise_epoch(const Fence& fence, Turn& turn);

  /// Hands the agent a message, and carries out what it sends.
  void pass_to_agent(Address from, Message message, Turn& turn);
  bool may_hand_over(const Letter& letter) const;
  void send(Address to, Message message, Turn& turn);
  void send_external(Address to, Message message, Turn& turn);

  void send_heartbeats(Turn& turn);
  void run_timers(Turn& turn);

  bool is(Role role) const { return self_.role() == role; }
  /// The one party that is no agent, and may speak to this one.
  Address external_peer() const {
    return is(Role::machine) ? Address::controller_of(self_.machine()) : Address::desk();
  }
  bool may_die() const { return timing_.beat.has_value(); }

  Address self_;
  LinkTiming timing_;
  MakeAgent make_agent_;
  std::unique_ptr<Agent> agent_;
  Peers peers_;
  HeldJobs held_jobs_;
  DispatchedJobs dispatched_jobs_;  ///< a stage's
  StartLease lease_;                ///< a machine's

  std::vector<Address> peers_ahead_of_journal_;
  Beat beat_;
  Time next_beat_ = kNever;
  Time alarm_ = kNever;  ///< the earliest that is set
};

}  // namespace takt
