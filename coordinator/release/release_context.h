#pragma once

#include <vector>

#include "coordinator/release/floor_view.h"
#include "coordinator/release/pool.h"
#include "coordinator/release/release_router.h"

namespace takt {

/// All that a release rule may see and do in one review.
class ReleaseContext {
 public:
  using Entry = Pool::Entries::iterator;

  /// Which routes may bring a job to a machine that pulls it.
  enum class PullScope : std::uint8_t { best_route, any_route };

  ReleaseContext() = default;
  ReleaseContext(const ReleaseContext&) = delete;
  ReleaseContext& operator=(const ReleaseContext&) = delete;
  virtual ~ReleaseContext() = default;

  virtual Time now() const = 0;
  virtual Pool& pool() = 0;
  virtual const FloorView& floor() const = 0;
  /// From its release until its order is complete, as far as stages have said.
  virtual Duration min_lead_time(const Job& job) const = 0;
  /// Asks for a review then, if none comes sooner.
  virtual void review_at(Time at) = 0;
  /// As `ReleaseRouter::best`.
  virtual std::optional<FixedRoute> best_route_for(Entry entry,
                                                   const RouteConstraints& constraints) = 0;
  /// Takes the job from the pool, books its load and sends it. Other entries stay valid.
  virtual void release(Entry entry, FixedRoute plan) = 0;

  FixedRoute best_route_for(Entry entry) { return best_route_for(entry, {}).value(); }
  void release(Entry entry) { release(entry, best_route_for(entry)); }

  /// Releases the most pressing job that can start on `machine` and is planned for release by
  /// `limit`, whatever the norm.
  void pull(MachineId machine, PullScope reach, Time limit = kNever);
  /// Pulls one job to each starving machine.
  void feed_starving(PullScope reach);
};

}  // namespace takt
