#pragma once

#include <algorithm>
#include <vector>

#include "coordinator/release/floor_view.h"

namespace takt {

/// A proof that a job does not fit the workload norm. It holds while each of some machines has more
/// than a certain load, which is much quicker to test than the job's routes are to compare.
class Obstacle {
 public:
  /// Makes a proof that never holds.
  Obstacle() = default;
  /// Makes a proof that holds before `end`, under the conditions that are added.
  explicit Obstacle(Time end) : end_(end) {}

  /// Adds the condition that the machine has more than this load.
  void require(MachineId machine, Duration load) {
    if (load < Duration()) return;
    const auto known = std::ranges::find(conditions_, machine, &Condition::machine);
    if (known == conditions_.end()) {
      conditions_.push_back({machine, load});
    } else {
      known->load = std::max(known->load, load);
    }
  }
  void end_by(Time end) { end_ = std::min(end_, end); }

  bool holds(const FloorView& floor, Time now) const {
    for (const auto& [machine, load] : conditions_) {
      if (floor.load(machine) <= load) return false;
    }
    return now < end_;
  }

 private:
  struct Condition {
    MachineId machine;
    Duration load;
  };

  Time end_{-kLongestTime};
  std::vector<Condition> conditions_;
};

}  // namespace takt
