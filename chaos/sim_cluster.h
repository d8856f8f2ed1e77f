#pragma once

#include <list>
#include <map>
#include <memory>
#include <optional>

#include "chaos/custody_audit.h"
#include "chaos/sim_operator.h"
#include "chaos/sim_process.h"
#include "chaos/trial.h"
#include "launch/emulation/emulated_machines.h"
#include "launch/emulation/order_client.h"

namespace takt {

/// A whole shop as it runs on the wall clock, but in one process and on virtual time: the same
/// agents, floor and customer, on simulated disks and a simulated network. It audits the disks as
/// they change.
class SimCluster {
 public:
  /// All three must outlive it. It runs at the result's speed, and counts into it.
  SimCluster(const Scenario& scenario, const TrialOptions& options, TrialResult& result);
  SimCluster(const SimCluster&) = delete;
  SimCluster& operator=(const SimCluster&) = delete;
  ~SimCluster() = default;

  Timeline& timeline() { return timeline_; }
  SimNetwork& network() { return network_; }
  EmulatedMachines& machines() { return machines_; }
  SimDisks& disks() { return disks_; }
  SimOperator& sim_operator() { return sim_operator_; }
  const OrderClient& order_client() const { return order_client_; }
  const LinkTiming& timing() const { return timing_; }
  const Names& names() const { return scenario_->names; }
  const std::vector<Address>& agents() const { return agents_; }
  SimProcess& process(Address agent) { return processes_.at(agent); }

  /// With a shop clock that is ahead by `skew` of link time.
  void start(Address agent, Duration skew = {});
  /// Starts the customer and the person.
  void start_clients();
  /// A fault has ended for these agents: measures how long what it held up takes to get through.
  void measure_recovery(const std::set<Address>& agents);
  void note(const std::optional<GuaranteeViolation>& violation);
  void trace(const std::string& event) const;

 private:
  SimProcess::Environment environment();
  void deliver(Letter& letter);
  void run_machines(Letter* letter);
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
  SimDisk no_disk_;
  SimProcess order_client_process_;
  SimProcess operator_process_;

  std::list<std::pair<Time, Backlog>> recovering_;
  std::size_t unaudited_commits_ = 0;
};

}  // namespace takt
