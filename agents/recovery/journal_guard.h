#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "agents/custody/custodian.h"
#include "agents/recovery/lineage.h"

namespace takt {

/// Wraps a custodian where agents can crash, and keeps a journal that cannot be trusted away from
/// it. It is a deterministic `Agent`, and needs a host that carries out `Turn::restart`.
///
/// **Noticing.** Each packet has a `JournalHeader`. An agent ignores a peer whose journal does not
/// descend from what it has seen, and tells it so. That peer then stores a `JournalFault`. After a
/// start, an agent briefly holds back its reliable messages, and those of its clients and its
/// controller, until its neighbours have had their say.
///
/// **Serving nothing.** An agent whose journal has a fault, or that a `Survey` has suspended, does
/// not run its custodian. It reports its state to the coordinator, and hands over its facts when
/// asked. `Resume` resets its journal. A faulty machine also rejoins after a fence.
///
/// The coordinator's part is `RecoveryLeader`, which derives from this class.
class JournalGuard : public Agent {
 public:
  /// In link time: the longest wait for the neighbours after a start.
  static constexpr Duration kMaxWitnessWait = kSecond;

  /// `neighbours` are those of the custodian. `timing` must have a heartbeat.
  JournalGuard(Address self, const LinkTiming& timing, std::vector<Address> neighbours,
               std::unique_ptr<Custodian> custodian);

  void handle(Address from, Message& message, Turn& turn) override;
  void recall(const Fact& fact) override;

  const std::optional<JournalFault>& fault() const { return fault_; }
  bool is_suspended() const { return state().surveyed > state().generation; }
  bool is_serving() const { return !fault_ && !is_suspended(); }
  const JournalState& state() const { return lineage_.state(); }
  /// As in `Custodian`.
  void count_refusals(std::uint64_t count) { custodian_->count_refusals(count); }
  void count_dropped(std::uint64_t count) { custodian_->count_dropped(count); }

 protected:
  /// Marks the guard's own alarms among those of `Wake::Reason::link`.
  static constexpr std::uint64_t kGuardAlarm = 1;

  /// All that was in the journal at the start. It is empty while the agent serves.
  const std::vector<Fact>& facts() const { return facts_; }
  const LinkTiming& timing() const { return timing_; }
  bool is_restarting() const { return is_restarting_; }
  bool awaits_witnesses() const { return !witnesses_.empty(); }
  // These two are only for an agent that serves.
  std::uint32_t epoch_of(Address peer) const { return custodian_->link_count(peer).epoch; }
  JournalPosition seen_of(Address peer) const { return lineage_.seen_of(peer, epoch_of(peer)); }

  void suspend(std::uint64_t generation, Turn& turn);
  /// Moves an agent that is suspended on to a later recovery, with no restart.
  void renumber_suspension(std::uint64_t generation, Turn& turn);
  void declare_stale(Address witness, std::uint32_t epoch, Turn& turn);
  /// All further messages are dropped.
  void restart(Turn& turn);
  /// Called with each heartbeat of an agent that serves nothing.
  virtual void on_idle_heartbeat(Turn& turn);

 private:
  void boot(Message& wake, Turn& turn);
  void on_alarm(Turn& turn);
  /// For a faulty machine, the last epoch in which it is known to have worked.
  std::uint32_t last_epoch() const;
  void on_survey(const Survey& survey, Turn& turn);
  void on_resume(const Resume& resume, Turn& turn);
  void rejoin_if_fenced(const Packet& packet, Turn& turn);

  void serve(Address from, Message& message, Turn& turn);
  bool is_unknown_to_leader() const;
  /// Returns whether the custodian may have the packet.
  bool admit(Address from, const Packet& packet, Turn& turn);
  /// Checks this agent's journal against what a peer says. Returns whether it has passed.
  bool check_journal(Address from, const JournalHeader& header, std::uint32_t epoch, Turn& turn);
  void stop_awaiting_witnesses(Turn& turn);
  void pass_to_custodian(Address from, Message& message, Turn& turn);
  void resend_all(Turn& turn);
  /// Sends what the custodian has sent, with the headers.
  void send(std::vector<Letter>& letters, Turn& turn);

  Address self_;
  LinkTiming timing_;
  std::vector<Address> neighbours_;
  std::unique_ptr<Custodian> custodian_;
  Lineage lineage_;
  std::vector<Fact> facts_;
  std::optional<JournalFault> fault_;
  std::uint64_t idle_run_ = 0;  ///< As `Inventory::run`.
  bool is_restarting_ = false;
  /// The neighbours that have not yet vouched for the journal, as long as the agent waits for them.
  std::set<Address> witnesses_;
  std::vector<Letter> held_;  ///< What clients and the controller have sent in that time.
};

}  // namespace takt
