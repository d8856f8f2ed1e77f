#pragma once

#include <set>

#include "chaos/journal_spoiler.h"
#include "chaos/sim_cluster.h"
#include "chaos/sim_deployer.h"

namespace takt {

/// Injects one seed's faults into a `SimCluster`, on the cluster's thread. Each allowed kind of
/// fault is enabled only for a share of the seeds, because a fault that is always present can hide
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
  void schedule_journal_fault(Fault fault, Time from, Time until);
  void inject(Fault fault, Time until);
  void crash(SimProcess& process, Time until, bool at_once);
  /// Kills the agent at once, together with its standby.
  void crash_all_copies(Address agent, Time until);
  void fail_commits(Address agent, Time until);
  void pause(Address agent, Time until);
  void partition(const std::set<Address>& side, bool both_ways, Time until);
  void provoke_failover();
  void fence(Time until);
  void fence_during_start(MachineId machine);
  void resume_at(SimProcess& process, Time until);
  /// A fault that begins at `from` must end before the outage begins, and by `end`.
  Time latest_end_of_fault(Time from) const;
  void restart(SimProcess& process);

  Address draw_agent();
  std::set<Address> draw_side();
  void record_fault(Fault fault, const std::set<Address>& agents, Time until);
  void trace_fault(Fault fault, const std::set<Address>& agents, Time until) const;

  SimCluster* cluster_;
  TrialResult* result_;
  Random random_;
  SimDeployer deployer_;
  JournalSpoiler spoiler_;
  FaultSet kinds_;
  SimNetwork::FaultRates rates_;
  Time end_;
  /// During this interval, the outage is the only fault, apart from the changes of a planner.
  Interval outage_window_{kNever, kNever};
  bool is_stopped_ = false;
};

}  // namespace takt
