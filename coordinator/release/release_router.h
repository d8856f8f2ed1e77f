#pragma once

#include <optional>
#include <vector>

#include "agents/routing/routing_rule.h"
#include "agents/settings.h"
#include "coordinator/release/floor_view.h"
#include "coordinator/release/sequences.h"

namespace takt {

/// The operations and machines that are chosen for a job at its release, from its first operation
/// on. It may be empty, or end early: the stages then choose the rest.
using FixedRoute = std::vector<Assignment>;

/// The corrected load that `route` puts on `machine`, summed over all its operations there.
Duration load_of(const FixedRoute& route, MachineId machine, const Job& job);

/// What a release rule requires of a job's route.
struct RouteConstraints {
  /// The machine of the first operation. If it is not set, any machine is allowed.
  MachineId first_machine;
  /// If set, the job may not raise any machine's corrected load above this.
  std::optional<Duration> norm;
};

/// Chooses a job's operations and machines at release, by the routing rule's `RouteCriterion`. If
/// the rule has no criterion, it fixes only the first operation, and only when the constraints name
/// a first machine.
class ReleaseRouter {
 public:
  /// `floor` must outlive the router.
  ReleaseRouter(const HouseRules& rules, const FloorView& floor);

  bool fixes_routes() const { return criterion_ != nullptr; }

  /// Returns the best route that meets `constraints`, or nothing if it finds none. Without
  /// constraints it always returns one. `sequences` is the caller's cache for this job, and must be
  /// empty at the first call.
  std::optional<FixedRoute> best(const Job& job, std::vector<Sequence>& sequences,
                                 const RouteConstraints& constraints = {});

 private:
  /// Chooses the best machine for each operation of `sequence`, and puts the result in `assigned_`.
  /// Returns the sum of their costs, or nothing if the constraints cannot be met.
  std::optional<double> assign(const Job& job, const Sequence& sequence,
                               const RouteConstraints& constraints);

  const RouteCriterion* criterion_;
  const FloorView* floor_view_;
  Random random_;
  FixedRoute assigned_;
};

}  // namespace takt
