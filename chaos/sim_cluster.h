#pragma once

#include <deque>
#include <list>
#include <map>
#include <memory>
#include <optional>

#include "chaos/change_audit.h"
#include "chaos/custody_audit.h"
#include "chaos/recovery_audit.h"
#include "chaos/shop_version.h"
#include "chaos/sim_operator.h"
#include "chaos/sim_planner.h"
#include "chaos/sim_process.h"
#include "chaos/trial.h"
#include "launch/emulation/emulated_machines.h"
#include "launch/emulation/order_client.h"

namespace takt {

/// A whole shop in one process and on virtual time. It has the same agents, emulated machines and
/// order client as an emulation, but its disks and network are simulated. It audits the disks as
/// they change, and records violations in `machines().checker()`.
///
/// The caller runs it by stepping `timeline()`, on one thread. An exception from an agent
/// propagates out of that step. The references that it returns are valid as long as the cluster is.
class SimCluster {
 public:
  /// All three arguments must outlive it. It runs at `result.speed`, and adds its counts to
  /// `result`.
  SimCluster(const Scenario& scenario, const TrialOptions& options, TrialResult& result);
  SimCluster(const SimCluster&) = delete;
  SimCluster& operator=(const SimCluster&) = delete;
  ~SimCluster() = default;

  Timeline& timeline() { return timeline_; }
  SimNetwork& network() { return network_; }
  EmulatedMachines& machines() { return machines_; }
  SimDisks& disks() { return disks_; }
  SimOperator& sim_operator() { return sim_operator_; }
  SimPlanner& sim_planner() { return sim_planner_; }
  const ChangeAudit& change_audit() const { return change_audit_; }
  const RecoveryAudit& recovery_audit() const { return recovery_audit_; }
  const OrderClient& order_client() const { return order_client_; }
  const LinkTiming& timing() const { return timing_; }
  const Names& names() const { return scenario_->names; }
  const Scenario& scenario() const { return *scenario_; }
  /// All agents of the scenario, even those that are not deployed yet.
  const std::vector<Address>& agents() const { return agents_; }
  /// The agent's process. If it has a standby, this is the copy that read the journal last.
  SimProcess& process(Address agent);
  /// All the agent's processes.
  std::deque<SimProcess>& copies(Address agent) { return processes_.at(agent); }
  /// Moves the journals of the coordinator and the stages to a shared store, and gives each of them
  /// a standby. Call it before the agents start.
  void add_standbys();
  /// The length of their leases.
  Duration lease_length() const { return timing_.silence.scaled(1.5); }

  /// Gives an agent the settings for its next start. At first, it has those of the scenario.
  void install(Address agent, std::shared_ptr<const ShopVersion> version) {
    installed_[agent] = std::move(version);
  }
  const std::shared_ptr<const ShopVersion>& installed(Address agent) const {
    return installed_.at(agent);
  }
  /// Whether the agent has ever run.
  bool is_deployed(Address agent) const { return deployed_.contains(agent); }
  /// Gives the agent a journal that cannot be trusted. Its processes must not go on running.
  void replace_disk(Address agent, SimDisk spoiled);
  /// `watch` is called just before each message reaches an agent.
  void watch_deliveries(std::function<void(const Letter&)> watch) { watch_ = std::move(watch); }
  /// Starts or restarts a process, with a shop clock that is ahead by `skew` of link time. It does
  /// nothing if the installed version lacks the agent.
  void start(SimProcess& process, Duration skew);
  /// Starts the machines, the order client and the simulated operator.
  void start_clients();
  /// Call this when a fault of these agents ends. The time until their delayed messages have all
  /// been accepted is added to `TrialResult::recoveries`.
  void measure_recovery(const std::set<Address>& agents);
  /// Records the violation, if there is one.
  void note(const std::optional<GuaranteeViolation>& violation);
  /// Passes a line with the current time to `TrialOptions::trace`, if that is set.
  void trace(const std::string& event) const;

 private:
  SimProcess::Environment environment();
  SimProcess& add_process(Address agent);
  void deliver(Letter& letter);
  /// Whether the two ends know each other. A real host has no key for any other peer.
  bool is_admitted(const Letter& letter) const;
  /// Makes a new order name the machines that the coordinator has now. Returns false if the order
  /// needs a stage that is not deployed yet, so that its client must try again later. An order that
  /// was lost is not placed again, because its work would be repeated.
  bool fit_order(Letter& letter) const;
  void deliver_to_desk(Letter& letter);
  void run_machines(Letter* letter);
  void store(Address owner, const std::vector<JournalEntry>& entries);
  void audit();

  const Scenario* scenario_;
  const TrialOptions* options_;
  TrialResult* result_;
  LinkTiming timing_;
  ClockMapping clock_mapping_;
  Timeline timeline_;
  SimNetwork network_;
  EmulatedMachines machines_;
  Time machines_alarm_ = kNever;

  std::vector<Address> agents_;
  std::map<Address, std::shared_ptr<const ShopVersion>> installed_;
  std::map<Address, std::shared_ptr<const ShopVersion>> running_;  ///< As of each last start.
  std::deque<std::unique_ptr<Agent>> agent_objects_;
  SimDisks disks_;
  std::map<Address, SimStore> stores_;
  std::map<Address, std::deque<SimProcess>> processes_;

  std::set<Address> deployed_;
  std::function<void(const Letter&)> watch_;

  RecoveryAudit recovery_audit_;
  OrderClient order_client_;
  SimOperator sim_operator_;
  SimPlanner sim_planner_;
  SimDisk no_disk_;
  SimProcess order_client_process_;
  SimProcess operator_process_;

  ChangeAudit change_audit_;
  std::list<std::pair<Time, Backlog>> recovering_;
  std::size_t unaudited_commits_ = 0;
};

}  // namespace takt
