#pragma once

#include <vector>

#include "agents/protocol/messages.h"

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

}  // namespace takt
