#pragma once

#include <cstdint>

#include "agents/protocol/address.h"

namespace takt {

/// A set of (sender, receiver) pairs of roles. Sets are joined with `|`.
using Directions = std::uint32_t;

constexpr Directions direction(Address::Role from, Address::Role to) {
  return 1U << (static_cast<unsigned>(from) * Address::kRoles + static_cast<unsigned>(to));
}

inline constexpr Directions kCoordinatorToStage =
    direction(Address::Role::coordinator, Address::Role::stage);
inline constexpr Directions kCoordinatorToMachine =
    direction(Address::Role::coordinator, Address::Role::machine);
inline constexpr Directions kCoordinatorToDesk =
    direction(Address::Role::coordinator, Address::Role::desk);
inline constexpr Directions kStageToCoordinator =
    direction(Address::Role::stage, Address::Role::coordinator);
inline constexpr Directions kStageToStage = direction(Address::Role::stage, Address::Role::stage);
inline constexpr Directions kStageToMachine =
    direction(Address::Role::stage, Address::Role::machine);
inline constexpr Directions kStageToDesk = direction(Address::Role::stage, Address::Role::desk);
inline constexpr Directions kMachineToCoordinator =
    direction(Address::Role::machine, Address::Role::coordinator);
inline constexpr Directions kMachineToStage =
    direction(Address::Role::machine, Address::Role::stage);
inline constexpr Directions kMachineToController =
    direction(Address::Role::machine, Address::Role::controller);
inline constexpr Directions kControllerToMachine =
    direction(Address::Role::controller, Address::Role::machine);
inline constexpr Directions kDeskToCoordinator =
    direction(Address::Role::desk, Address::Role::coordinator);

/// How hosts and custodians treat one type of message. Every type in `Message` states its own as
/// `kTraits`, and has a `text` for traces. One that lacks either does not compile.
struct MessageTraits {
  /// Who may send it to whom. A custodian refuses it from anyone else. There is no direction for a
  /// message that only an agent's own host or custodian makes.
  Directions directions = 0;
  /// The shop stays correct if it is lost, so it is neither stored nor sent again. Where that
  /// depends on the content, the type defines `is_best_effort()` instead.
  bool best_effort = false;
  /// The receiver only records it, and produces no effects. So a host may delay it until the
  /// receiver's next turn.
  bool passive = false;
  /// A `BackgroundTask` may return it, so an agent may receive it from itself.
  bool task_result = false;
};

}  // namespace takt
