#pragma once

#include <set>

#include "chaos/sim_cluster.h"

namespace takt {

/// One seed's faults. Each allowed kind is in or out by the toss of a coin, since a fault that is
/// always there can hide another (Groce et al. 2012, "Swarm testing").
class FaultInjector {
 public:
  /// It starts the agents, and plans faults for `length` of link time. The rig and the result must
  /// outlive it, and it must outlive the rig's timeline.
  FaultInjector(SimCluster& cluster, FaultSet allowed, Duration length, TrialResult& result);

  /// By then, every agent is up and every link is whole.
  Time end() const { return end_; }
  /// Starts no further fault. Those under way run their course.
  void stop_injecting() { is_stopped_ = true; }

 private:
  void draw_rates();
  void schedule_outage();
  void schedule_faults(Fault fault, Duration gap);
  void inject(Fault fault, Time until);
  void crash(Address agent, Time until, bool at_once);
  void pause(Address agent, Time until);
  void partition(const std::set<Address>& side, bool both_ways, Time until);
  void fence(Time until);
  void fence_during_start(MachineId machine);
  void resume_at(Address agent, Time until);
  /// A fault that begins then must be over by the outage, and by `end`.
  Time latest_end_of_fault(Time from) const;
  void restart(Address agent);

  Address draw_agent();
  std::set<Address> draw_side();
  void record_fault(Fault fault, const std::set<Address>& agents, Time until);

  SimCluster* cluster_;
  TrialResult* result_;
  Random random_;
  FaultSet kinds_;
  SimNetwork::FaultRates rates_;
  Time end_;
  Interval outage_window_{kNever, kNever};  ///< in which the outage is the only fault
  bool is_stopped_ = false;
};

}  // namespace takt
