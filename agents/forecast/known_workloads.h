#pragma once

#include <vector>

#include "agents/protocol/messages.h"

namespace takt {

/// The last `Workload` that an agent has received from each stage.
class KnownWorkloads {
 public:
  void on_workload(StageId stage, const Workload& workload) {
    if (stage.index() >= by_stage_.size()) by_stage_.resize(stage.index() + 1);
    by_stage_[stage.index()] = workload;
  }
  /// The work per machine that the stage is expected to have now, or 0 if it has sent no workload.
  Duration at(StageId stage, Time now) const {
    return stage.index() < by_stage_.size() ? by_stage_[stage.index()].left_at(now) : Duration();
  }

 private:
  std::vector<Workload> by_stage_;
};

}  // namespace takt
