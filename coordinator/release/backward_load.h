#pragma once

#include <vector>

#include "agents/settings.h"

namespace takt::release {

/// Backward finite loading: it loads operations onto each stage's capacity, backward from their
/// latest ends. This shows how much earlier an order must start because other orders need the same
/// stage at the same time.
class BackwardLoad {
 public:
  /// `floor` must outlive this object.
  explicit BackwardLoad(const FloorSettings& floor);

  /// Adds an operation. `order` is the caller's index for its order, from 0. `start` and `end` are
  /// the operation's latest times if the order were alone in the shop.
  void add(std::size_t order, const Operation& operation, Time start, Time end);
  /// Returns, for each order index below `orders`, the working time by which the order must start
  /// earlier. It then forgets all the operations.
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
