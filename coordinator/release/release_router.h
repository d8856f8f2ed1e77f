#pragma once

#include <optional>
#include <vector>

#include "agents/routing/routing_rule.h"
#include "agents/settings.h"
#include "coordinator/release/floor_view.h"
#include "coordinator/release/sequences.h"

namespace takt {

using FixedRoute = std::vector<Assignment>;

/// The corrected load that `plan` puts on `machine`, over all its visits.
Duration load_of(const FixedRoute& route, MachineId machine, const Job& job);

/// What a release rule asks of a job's route.
struct RouteConstraints {
  MachineId first_machine;       ///< none for any
  std::optional<Duration> norm;  ///< no machine's load may pass it
};

/// Fixes a job's operations and machines at release, by the routing rule's `RouteCriterion`. If the
/// rule has none, it fixes only the first machine, and only where a release rule demands one.
class ReleaseRouter {
 public:
  /// `floor` must outlive it.
  ReleaseRouter(const HouseRules& rules, const FloorView& floor);

  bool fixes_routes() const { return criterion_ != nullptr; }

  /// The routing rule's best plan of those that meet `constraints`. With no demands there always is
  /// one. `sequences` is the caller's cache for this job, and starts empty.
  std::optional<FixedRoute> best(const Job& job, std::vector<Sequence>& sequences,
                                 const RouteConstraints& constraints = {});

 private:
  /// Leaves in `assigned_` the best machines for `sequence`, and returns the sum of their costs.
  std::optional<double> assign(const Job& job, const Sequence& sequence,
                               const RouteConstraints& constraints);

  const RouteCriterion* criterion_;
  const FloorView* floor_view_;
  Random random_;
  FixedRoute assigned_;
};

}  // namespace takt
