#pragma once

#include <vector>

#include "agents/settings.h"

namespace takt::release {

/// Loads operations backward from their latest ends onto each stage's capacity. It shows how much
/// sooner an order must start because others need the same stage at the same time.
class BackwardLoad {
 public:
  /// `floor` must outlive it.
  explicit BackwardLoad(const FloorSettings& floor);

  /// `order` counts from 0. `start` and `end` are the operation's latest if it were alone.
  void add(std::size_t order, const Operation& operation, Time start, Time end);
  /// For each of so many orders, the working time by which it must start sooner. It forgets what
  /// was added.
  std::vector<Duration> take_advances(std::size_t orders);

 private:
  struct Demand {
    Time end;
    std::size_t order = 0;
    Time start;
    Duration work;  ///< per machine of the stage
  };
  struct Stage {
    const StageSettings* settings = nullptr;
    std::vector<Demand> demands;
  };

  std::vector<Stage> stages_;  // by `StageId`
};

}  // namespace takt::release
