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
class Rig {
 public:
  /// All three must outlive it. It runs at the result's speed, and counts into it.
  Rig(const Scenario& scenario, const TrialOptions& options, TrialResult& result);
  Rig(const Rig&) = delete;
  Rig& operator=(const Rig&) = delete;
  ~Rig() = default;

  Timeline& timeline() { return timeline_; }
  RoughNetwork& network() { return network_; }
  Floor& floor() { return floor_; }
  Disks& disks() { return disks_; }
  Person& person() { return person_; }
  const Customer& customer() const { return customer_; }
  const LinkTiming& timing() const { return timing_; }
  const Names& names() const { return scenario_->names; }
  const std::vector<Address>& agents() const { return agents_; }
  Berth& berth(Address agent) { return berths_.at(agent); }

  /// With a shop clock that is ahead by `skew` of link time.
  void start(Address agent, Duration skew = {});
  /// Starts the customer and the person.
  void open();
  /// A fault has ended for these agents: measures how long what it held up takes to get through.
  void time_recovery(const std::set<Address>& agents);
  void note(const std::optional<Breach>& breach);
  void trace(const std::string& event) const;

 private:
  Berth::World world();
  void deliver(Letter& letter);
  void run_floor(Letter* letter);
  void audit();

  const Scenario* scenario_;
  const TrialOptions* options_;
  TrialResult* result_;
  std::vector<AgentSettings> settings_;
  LinkTiming timing_;
  Pace pace_;
  Timeline timeline_;
  RoughNetwork network_;
  Floor floor_;
  Time floor_alarm_ = kNever;

  std::vector<Address> agents_;
  std::map<Address, std::unique_ptr<Agent>> lives_;
  Disks disks_;
  std::map<Address, Berth> berths_;

  Customer customer_;
  Person person_;
  Disk no_disk_;
  Berth customer_berth_;
  Berth person_berth_;

  std::list<std::pair<Time, Backlog>> recovering_;
  std::size_t syncs_unaudited_ = 0;
};

}  // namespace takt
