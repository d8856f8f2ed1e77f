#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "agents/recovery/journal_guard.h"
#include "coordinator/recovery/floor_survey.h"

namespace takt {

/// The coordinator's `JournalGuard`. It also knows which agents have faulty journals, adds that to
/// the status, and carries out `Recover`.
///
/// If only machines are faulty, a fence is enough. Otherwise the whole shop is recovered at once:
///
/// 1. The coordinator suspends itself, under a new generation.
/// 2. It suspends every other agent, and collects its facts.
/// 3. If a machine has lost its jobs, it waits until no start lease can be valid.
/// 4. In one commit, it enters the new generation: see `rebuild_shop`.
/// 5. It answers each agent of an older generation with `Resume`.
///
/// No agent changes its facts before step 4, so a crash until then only repeats step 2. Each start
/// takes a new generation for that, as the journal may be a copy from a recovery that has ended.
class RecoveryLeader final : public JournalGuard {
 public:
  /// The settings must have a `directory`, and a `link` with a heartbeat.
  RecoveryLeader(const CoordinatorSettings& settings, std::unique_ptr<Custodian> custodian);

  void handle(Address from, Message& message, Turn& turn) override;
  void recall(const Fact& fact) override;

 private:
  /// What is known of another agent. Its times are in link time, and `kNever` if it has not
  /// happened.
  struct Peer {
    Time last_heard = kNever;
    Time last_trusted = kNever;  ///< Of a packet from a journal that is in order.
    Time last_faulty = kNever;
    JournalFault fault;
    std::uint64_t generation = 0;  ///< The highest recovery that it has named.
    bool is_outdated = false;      ///< Whether it runs release 0.1.
    Beat beat;
  };

  /// An inventory that is being collected.
  struct Collection {
    std::uint64_t run = 0;
    std::vector<Fact> facts;
  };

  void dispatch(Address from, Message& message, Turn& turn);
  void on_idle_heartbeat(Turn& turn) override;
  void on_packet(Address from, Message& message, Turn& turn);
  /// Takes the heartbeat of an agent that serves nothing.
  void on_idle_agent(Address from, const JournalStatus& status, Turn& turn);
  /// For an agent of an older generation that has not yet been seen in this one.
  Resume resume_for(Address agent) const;

  void on_inventory(Address from, const Inventory& inventory, Turn& turn);
  void ask_for_facts(Address agent, Turn& turn);
  /// The agents without whose inventories the recovery cannot end.
  std::vector<Address> awaited() const;
  void finish_if_ready(Turn& turn);
  std::uint64_t next_generation(Time now) const;

  // The functions for clients' requests, which are defined in recovery_requests.cpp.

  /// Returns whether it has dealt with the request.
  bool on_request(const Request& request, Turn& turn);
  std::string reason_for_not_serving() const;
  /// It throws `InputError` to refuse the request.
  Answer on_recover(const Recover& recover, const std::string& user, Turn& turn);
  void leave_out(const std::vector<MachineId>& machines, Turn& turn);
  Answer fence_machines(const std::vector<Address>& machines, const std::string& user, Turn& turn);
  /// Passes on a request that is answered with the status at once.
  Answer ask_service(RequestBody body, const std::string& user, Turn& turn);
  /// Adds the silent machines that are already fenced. It throws unless all other agents can take
  /// part.
  std::vector<MachineId> choose_left_out(const std::vector<MachineId>& without,
                                         Time link_now) const;
  /// The status of a coordinator that serves nothing.
  ShopStatus idle_status(bool is_recovering, Time link_now) const;
  void annotate(ShopStatus& status, Time link_now) const;

  bool is_recent(Time time, Time link_now) const {
    return time != kNever && link_now - time < timing().silence;
  }
  const Peer& peer(Address agent) const;
  std::optional<JournalFault> fault_of(Address agent, Time link_now) const;

  std::shared_ptr<const Directory> directory_;
  std::uint64_t seed_;
  std::uint64_t settings_version_;
  Recovery recovery_;
  std::map<Address, Peer> peers_;
  std::map<Address, Collection> collections_;
  bool has_surveyed_ = false;
  Journals journals_;  ///< The inventories that are complete.
  /// In link time: when all that are awaited had been suspended.
  Time suspended_since_ = kNever;
};

}  // namespace takt
