#pragma once

#include <list>
#include <map>
#include <memory>
#include <optional>

#include "chaos/change_audit.h"
#include "chaos/custody_audit.h"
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
  const OrderClient& order_client() const { return order_client_; }
  const LinkTiming& timing() const { return timing_; }
  const Names& names() const { return scenario_->names; }
  const std::vector<Address>& agents() const { return agents_; }
  SimProcess& process(Address agent) { return processes_.at(agent); }

  /// Starts or restarts an agent, with a shop clock that is ahead by `skew` of link time.
  void start(Address agent, Duration skew = {});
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
  void deliver(Letter& letter);
  void run_machines(Letter* letter);
  void audit_write(Address owner, const std::vector<JournalEntry>& entries);
  void audit();

  const Scenario* scenario_;
  const TrialOptions* options_;
  TrialResult* result_;
  std::vector<AgentSettings> settings_;
  LinkTiming timing_;
  ClockMapping clock_mapping_;
  Timeline timeline_;
  SimNetwork network_;
  EmulatedMachines machines_;
  Time machines_alarm_ = kNever;

  std::vector<Address> agents_;
  std::map<Address, std::unique_ptr<Agent>> agent_objects_;
  SimDisks disks_;
  std::map<Address, SimProcess> processes_;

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
