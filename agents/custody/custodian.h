#pragma once

#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "agents/custody/dispatched_jobs.h"
#include "agents/custody/event_log.h"
#include "agents/custody/held_jobs.h"
#include "agents/custody/peers.h"
#include "agents/custody/start_lease.h"

namespace takt {

/// Wraps an agent, and protects it from lost messages and crashes. The agent's own logic is then
/// the same under every host. The custodian is itself a deterministic `Agent`, and owns the agent
/// inside it.
///
/// It sends the agent's messages as packets over a `Link` to each peer. Messages to and from the
/// desk and the controller are not wrapped in packets. It refuses and counts any message that its
/// sender is not allowed to send.
///
/// Where agents can crash, it also sends heartbeats, reports silent peers to the agent (`Contact`),
/// and keeps custody of jobs. A job has one holder at every moment: one commit moves it from the
/// sender's `HeldJobs` to the sender's outbox, and the receiver stores it before acknowledging it.
/// After a restart, the agent is given its stored jobs again.
///
/// A fence takes the jobs away from a silent machine. For that, a stage keeps copies of the jobs
/// that it has dispatched (`DispatchedJobs`), and a machine needs a lease for each start
/// (`StartLease`). A machine also keeps its part of the history (`EventLog`).
///
/// A stage that is added to a running shop has missed the earlier fences. So the coordinator's
/// heartbeats carry the machines' epochs, and such a stage deals with no other agent until it has
/// had one.
class Custodian final : public Agent {
 public:
  using MakeAgent = std::function<std::unique_ptr<Agent>()>;

  /// The `neighbours` get heartbeats, and a machine's neighbours include its controller.
  /// `make_agent` is called now, and again whenever a machine learns that it was fenced.
  /// `settings_version` is as in `HouseRules`.
  Custodian(Address self, const LinkTiming& timing, std::vector<Address> neighbours,
            MakeAgent make_agent, std::uint64_t settings_version = 0);

  void handle(Address from, Message& message, Turn& turn) override;
  void recall(const Fact& fact) override;

  /// Sends all unacknowledged messages again now, as their receivers may have ignored them.
  void resend_all(Turn& turn);
  LinkCount link_count(Address peer) const { return peers_.count(peer); }

  /// Adds the messages that the host could not decode or did not admit.
  void count_refusals(std::uint64_t count) { beat_.refused += count; }
  std::uint64_t refusals() const { return beat_.refused; }
  /// Adds the messages that the host could not send, because it does not know their receiver.
  void count_dropped(std::uint64_t count) { dropped_by_host_ += count; }
  /// Whether a peer has acknowledged a message that this journal has no record of sending. It means
  /// that the journal was lost or replaced by an older one.
  bool is_behind_peer() const { return is_behind_peer_; }

 private:
  using Role = Address::Role;
  using SharedContents = std::shared_ptr<const Contents>;

  void boot(Turn& turn);
  void on_wake(Message& message, Turn& turn);
  void on_external(Address from, Message& message, Turn& turn);
  void on_packet(Address from, const Packet& packet, Turn& turn);
  /// Whether a packet is well formed, and contains only what its sender may send.
  bool is_valid(Address from, const Packet& packet) const;
  /// Returns whether the packet belongs to the link's current epoch. A machine first adopts a
  /// higher epoch, and a machine that sends an old epoch is sent the new one.
  bool reconcile_epoch(Address from, const Packet& packet, Turn& turn);
  /// Handles the contents of an accepted packet: either here, or by passing them to the agent.
  void deliver(Address from, const SharedContents& contents, Turn& turn);
  void take_job(Address from, const SharedContents& contents, Turn& turn);
  void on_fence(const Fence& fence, Turn& turn);
  /// Takes the machines' epochs from a heartbeat of the coordinator.
  void adopt_epochs(const Beat& beat, Turn& turn);
  /// Returns whether the epoch was new.
  bool raise_epoch(MachineId machine, std::uint32_t epoch, Turn& turn);

  /// Lets the agent handle a message, and sends the messages that it produces.
  void pass_to_agent(Address from, Message message, Turn& turn);
  bool may_hand_over(const Letter& letter) const;
  /// Sends a message by the means that suits it, and gives up custody of a job in it.
  void send(Address to, Message message, Turn& turn);
  /// Sends a message to the desk or to the controller.
  void send_external(Address to, Message message, Turn& turn);

  void send_heartbeats(Turn& turn);
  void send_heartbeat(Address to, Turn& turn);
  /// Sends a machine's oldest pending events, unless the coordinator is silent.
  void send_events(Turn& turn);
  /// Does whatever is due (heartbeats, fences, the lease and resends), and sets the next alarm.
  void run_timers(Turn& turn);

  bool is(Role role) const { return self_.role() == role; }
  /// The only sender that is not an agent and whose messages are accepted.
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
  DispatchedJobs dispatched_jobs_;  ///< Only a stage has any.
  StartLease lease_;                ///< Only a machine uses it.
  EventLog event_log_;              ///< Only a machine uses it.

  /// Whether this stage may have been added after a fence, and has yet to learn the epochs.
  bool awaits_epochs_;
  std::uint64_t dropped_by_host_ = 0;
  /// The reliable messages that it has dropped for lack of an epoch, since it last learned them.
  std::uint64_t dropped_for_epoch_ = 0;
  /// The peers whose heartbeats show that they take changes, and so know the newer messages.
  std::set<Address> up_to_date_;
  /// Until `boot`: an attempt that release 0.1 commanded, of which the event log knows nothing.
  std::optional<Start> unlogged_start_;
  MachineUse use_;  ///< What a machine's new agent must still know after a fence.
  bool is_behind_peer_ = false;
  Beat beat_;  ///< The next heartbeat, which also keeps the count of refusals.
  /// The controller's last `DeviceProblem`, which ends if the controller stops repeating it.
  std::string device_problem_;
  Time device_problem_until_;
  Time next_beat_ = kNever;
  Time alarm_ = kNever;  ///< The earliest alarm that is set.
};

}  // namespace takt
