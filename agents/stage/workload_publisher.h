#pragma once

#include <vector>

#include "agents/agent.h"
#include "agents/forecast/known_workloads.h"
#include "agents/stage/machine_views.h"

namespace takt {

/// Sends a stage's `Workload` to its readers. It does so at the end of an instant, but before any
/// stage offers jobs to machines.
class WorkloadPublisher {
 public:
  /// Both arguments must outlive the publisher.
  WorkloadPublisher(const StageSettings& settings, const MachineViews& machines)
      : settings_(&settings), machines_(&machines) {}

  /// Sets the alarm for `publish`. `has_grown` means that the stage may have been given more work,
  /// so that even a small difference is sent.
  void note_change(bool has_grown, Turn& turn);
  /// Handles the alarm `Wake::Reason::release`. `buffered` is the work in the stage's own buffer.
  /// If the stage is one of its own readers, `own` is updated in place of a message.
  void publish(Duration buffered, KnownWorkloads& own, Turn& turn);

 private:
  const StageSettings* settings_;
  const MachineViews* machines_;
  EndOfInstantAlarm alarm_{Wake::Reason::release};
  Workload sent_;
  bool has_grown_ = false;
};

}  // namespace takt
