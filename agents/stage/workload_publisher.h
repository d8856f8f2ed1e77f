#pragma once

#include <vector>

#include "agents/agent.h"
#include "agents/forecast/known_workloads.h"
#include "agents/stage/machine_views.h"

namespace takt {

/// Sends a stage's `Workload` to its readers, once an instant has settled and before any machine is
/// offered a job.
class WorkloadPublisher {
 public:
  /// Both must outlive it.
  WorkloadPublisher(const StageSettings& settings, const MachineViews& machines)
      : settings_(&settings), machines_(&machines) {}

  /// The stage has heard from a machine or, if `has_grown`, has been given work.
  void note_change(bool has_grown, Turn& turn);
  /// On `Wake::Reason::release`. `buffered` is the work that the stage itself holds.
  void publish(Duration buffered, KnownWorkloads& own, Turn& turn);

 private:
  const StageSettings* settings_;
  const MachineViews* machines_;
  EndOfInstantAlarm alarm_{Wake::Reason::release};
  Workload sent_;
  bool has_grown_ = false;
};

}  // namespace takt
