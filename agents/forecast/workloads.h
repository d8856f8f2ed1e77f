#pragma once

#include <vector>

#include "agents/agent.h"
#include "agents/stage/machine_views.h"

namespace takt {

/// What an agent has heard of the stages' workloads. A stage that it has not heard has none.
class KnownWorkloads {
 public:
  void on_workload(StageId stage, const Workload& workload) {
    if (stage.index() >= by_stage_.size()) by_stage_.resize(stage.index() + 1);
    by_stage_[stage.index()] = workload;
  }
  Duration at(StageId stage, Time now) const {
    return stage.index() < by_stage_.size() ? by_stage_[stage.index()].left_at(now) : Duration();
  }

 private:
  std::vector<Workload> by_stage_;
};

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
