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

  /// Which routes may bring a job to a machine that pulls it.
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
  /// From its release until its order is complete, as far as stages have said.
  virtual Duration min_lead_time(const Job& job) const = 0;
  /// Has `ReleaseRule::review` called at the end of this instant, or at the rule's next period; and
  /// `pull` too, if the rule's traits say that it pulls. It does nothing while the pool is empty.
  virtual void request_review() = 0;
  /// Has `ReleaseRule::pull` called at the end of this instant, whatever the pool holds.
  virtual void request_pull() = 0;
  /// Has `ReleaseRule::on_timer` called at that time, unless an earlier call is already due.
  virtual void set_timer(Time at) = 0;
  /// Reports when the job's order should be complete, unless projections make the forecasts.
  virtual void report_forecast(JobId job, Time completion) = 0;

  /// As `ReleaseRouter::best`.
  virtual std::optional<FixedRoute> best_route_for(Entry entry,
                                                   const RouteConstraints& constraints) = 0;
  /// Takes the job from the pool, books its load and sends it. Other entries stay valid.
  virtual void release(Entry entry, FixedRoute route) = 0;

  FixedRoute best_route_for(Entry entry) { return best_route_for(entry, {}).value(); }
  void release(Entry entry) { release(entry, best_route_for(entry)); }

  /// Releases the most pressing job that can start on `machine` and is planned for release by
  /// `limit`, whatever the norm.
  void pull(MachineId machine, PullScope scope, Time limit = kNever);
  /// Pulls one job to each starving machine.
  void feed_starving(PullScope scope);
};

}  // namespace takt
