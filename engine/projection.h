#pragma once

#include <memory>
#include <vector>

#include "agents/protocol/messages.h"
#include "agents/settings.h"

namespace takt {

/// Where all open work stands at one instant.
struct ShopState {
  struct JobState {
    std::shared_ptr<const Job> job;
    Time release;       ///< when it left the pool, or is to leave it
    MachineId machine;  ///< that runs its operation in hand, if one does
    Duration left;      ///< of that operation, with its setup, by planned times
  };
  struct MachineState {
    Tooling tooling;
    Time available;  ///< until then it is broken, or busy with work that is not among the jobs
    float slowness = 1;
  };

  Time now;
  /// By order number. An assembly that awaits parts comes with all of them, finished or not.
  std::vector<JobState> jobs;
  std::vector<MachineState> machines;  ///< as `FloorSettings::machines`
  /// The projection may stop once this order and all later ones are complete.
  OrderNumber first_wanted = 0;
};

/// The settings for projections of a floor: its own, with nothing that only a real run needs. A
/// plan cannot be made within a projection, so the default rules stand in for one.
FloorSettings for_projection(FloorSettings floor);

/// Runs `state` forward with the floor's own agents, planned times, a perfect network and no new
/// orders. `floor` comes from `for_projection`. It depends on its arguments alone, and may run on
/// any thread. Its cost is bounded by the number of operations; an order that it has not seen end
/// is given `kNever`.
Projected project(const FloorSettings& floor, const ShopState& state);

}  // namespace takt
