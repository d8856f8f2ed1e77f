#pragma once

#include <set>

#include "engine/projection.h"
#include "shop/reshape.h"

namespace takt {

/// Gives the route that each job of a shop has left. A snapshot and the projection that must agree
/// with it both take their routes from here.
class RemainingRoutes {
 public:
  RemainingRoutes(const FloorSettings& floor, const ShopState& state);

  /// The route starts with the job's current operation, which has its whole times.
  ///
  /// A route that was fixed at release becomes a plain sequence, and each later operation keeps
  /// only its fixed machine. It keeps all its machines if that one is not available, because its
  /// stage would then choose another.
  Reshaped of(const ShopState::JobState& each) const;

 private:
  bool fixes_routes_;
  std::set<MachineId> unavailable_;
};

}  // namespace takt
