#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "agents/protocol/messages.h"
#include "agents/settings.h"

// A projection simulates the shop from its present state. The coordinator takes its forecasts and
// promises from it.

namespace takt {

/// The state of all open jobs and all machines at one instant.
struct ShopState {
  struct JobState {
    std::shared_ptr<const Job> job;
    Time release;       ///< When it left the pool, or when it will leave it.
    MachineId machine;  ///< The machine that is running its current operation, or none.
    Duration left;      ///< The planned time that remains of that operation, with its setup.
  };
  struct MachineState {
    Tooling tooling;
    Time available;  ///< Until then, it is broken or busy with work that is not in `jobs`.
    float slowness = 1;
    std::vector<Interval> maintenance;  ///< In addition to the closures of its calendar.
  };

  Time now;
  /// Sorted by order number. If an assembly awaits parts, all of them are included, even the
  /// finished ones.
  std::vector<JobState> jobs;
  std::vector<MachineState> machines;  ///< Parallel to `FloorSettings::machines`.
  /// The projection may stop once this order and all later ones are complete.
  OrderNumber first_wanted = 0;
  bool lists_operations = false;  ///< Whether to fill in `Projected::operations`.
};

/// Returns the settings without what only a real run needs, such as links and reports. A projection
/// cannot make a plan, so the default routing rule replaces routing by plan.
FloorSettings for_projection(FloorSettings floor);

/// How the jobs reach the floor: all at the start, or as a coordinator releases entered orders.
enum class HandOut : std::uint8_t { at_once, underway_first };

/// Runs `state` forward with the shop's own agents, planned times, a perfect network and no new
/// orders. `floor` must come from `for_projection`.
///
/// The result depends only on the arguments, and any thread may call it. The number of simulated
/// instants is limited in proportion to the number of operations. An order that is not complete
/// when the projection stops gets the end `kNever`.
Projected project(const FloorSettings& floor, const ShopState& state,
                  HandOut hand_out = HandOut::at_once);

}  // namespace takt
