#pragma once

#include <set>

#include "chaos/sim_cluster.h"

namespace takt {

/// Injects one seed's faults into a `SimCluster`, on the cluster's thread. Each allowed kind of
/// fault is enabled with a probability of one half, because a fault that is always present can hide
/// another (Groce et al. 2012, "Swarm testing").
class FaultInjector {
 public:
  /// Starts the agents, and schedules faults over `length` of link time, plus the length of an
  /// outage if there is one. It counts the faults in `result`. The cluster and the result must
  /// outlive the injector, and the cluster's timeline must not step after the injector is
  /// destroyed.
  FaultInjector(SimCluster& cluster, FaultSet allowed, Duration length, TrialResult& result);

  /// The link time by which the faults have ended: every agent is up, and no link is cut.
  Time end() const { return end_; }
  /// Starts no more faults. Those in progress end at their scheduled times.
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
  /// A fault that begins at `from` must end before the outage begins, and by `end`.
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
  /// During this interval, the outage is the only fault, apart from the changes of a planner.
  Interval outage_window_{kNever, kNever};
  bool is_stopped_ = false;
};

}  // namespace takt
