#pragma once

#include <vector>

#include "agents/agent.h"
#include "coordinator/release/floor_view.h"
#include "coordinator/release/pool.h"
#include "coordinator/release/release_router.h"

namespace takt {

/// All that a release rule may see and do. The coordinator passes one to each hook of the rule, and
/// it is valid only during that call.
class ReleaseContext {
 public:
  using Entry = Pool::Entries::iterator;

  /// Whether a machine may pull only a job whose best route starts there, or any job that could
  /// start there.
  enum class PullScope : std::uint8_t { best_route, any_route };

  ReleaseContext() = default;
  ReleaseContext(const ReleaseContext&) = delete;
  ReleaseContext& operator=(const ReleaseContext&) = delete;
  virtual ~ReleaseContext() = default;

  /// For sending messages to machines, and for background tasks.
  virtual Turn& turn() const = 0;
  Time now() const { return turn().now(); }
  virtual Pool& pool() = 0;
  virtual const FloorView& floor() const = 0;
  /// The least time from the job's release until its order is complete. It is estimated from the
  /// job's work, the stages' feedback, and the shifts and transport.
  virtual Duration min_lead_time(const Job& job) const = 0;
  /// Schedules `ReleaseRule::review` for the end of this instant, or for the rule's next period. If
  /// the rule has the trait `pulls`, it also calls `request_pull`. It does nothing while the pool
  /// is empty.
  virtual void request_review() = 0;
  /// Schedules `ReleaseRule::pull` for the end of this instant, even if the pool is empty.
  virtual void request_pull() = 0;
  /// Schedules `ReleaseRule::on_timer` for that time, unless an earlier call is already scheduled.
  virtual void set_timer(Time at) = 0;
  /// Reports when the job's order should be complete, unless projections make the forecasts.
  virtual void report_forecast(JobId job, Time completion) = 0;

  /// Returns the job's best route that meets the constraints, if any. See `ReleaseRouter::best`.
  virtual std::optional<FixedRoute> best_route_for(Entry entry,
                                                   const RouteConstraints& constraints) = 0;
  /// Whether a job's best route can change while it waits.
  virtual bool routes_depend_on_load() const = 0;
  /// Takes the job from the pool, books its load, and sends it to its first stage with that fixed
  /// route. `entry` becomes invalid, and other entries stay valid.
  virtual void release(Entry entry, FixedRoute route) = 0;

  FixedRoute best_route_for(Entry entry) { return best_route_for(entry, {}).value(); }
  void release(Entry entry) { release(entry, best_route_for(entry)); }

  /// Releases the first job in the pool that can start on `machine` and whose planned release is no
  /// later than `limit`, if there is one. It ignores the norm. A rule must always use the same
  /// scope.
  void pull(MachineId machine, PullScope scope, Time limit = kNever);
  /// Pulls one job to each starving machine.
  void feed_starving(PullScope scope);
};

}  // namespace takt
