#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "shop/ids.h"
#include "shop/order.h"
#include "shop/schedule.h"
#include "shop/time.h"

namespace takt {

/// What became of one order: a row of `orders.csv`.
struct OrderRecord {
  enum class Status : std::uint8_t { completed, cancelled, unfinished };

  std::string id;
  std::string product;
  Time arrival;
  std::optional<Time> release;  ///< of its first job
  std::optional<Time> due;
  Status status = Status::unfinished;
  /// When it left the shop: its last operation's end, or its cancellation, or the run's end.
  Time end;
  /// The completion forecast when its jobs were first routed, under a routing that forecasts.
  std::optional<Time> forecast;
  std::optional<Promise> promise;
  Terms terms;
  double rejects = 0;

  // Sums over its jobs, for a completed order. An assembly counts as released when its parts are
  // done.
  int jobs = 0;
  Duration floor_time;      ///< from a job's release to its last operation's end
  int released_jobs = 0;    ///< those that came from the pool
  Duration pool_time;       ///< from the order's arrival to such a job's release
  int joined_jobs = 0;      ///< those that are a part of something
  Duration assembly_delay;  ///< from such a job's end until the last of its fellow parts ends
};

/// How one machine spent the time from the warm-up to the run's end. The five sum to that span.
/// A breakdown outside the shifts counts as off shift.
struct MachineTimes {
  Duration working;
  Duration setup;
  Duration down;
  Duration off_shift;
  Duration idle;
};

/// A stretch in which a machine could not work.
struct Outage {
  enum class Cause : std::uint8_t { breakdown, off_shift };

  MachineId machine;
  Cause cause = Cause::breakdown;
  Interval interval;
};

/// Every row of a run. It grows with the run, so it is kept only when outputs are wanted.
struct RunRecord {
  Schedule schedule;                ///< by start, then machine, then the machine's own sequence
  std::vector<OrderRecord> orders;  ///< by arrival
  std::vector<Outage> outages;
};

}  // namespace takt
