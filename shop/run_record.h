#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "shop/ids.h"
#include "shop/order.h"
#include "shop/schedule.h"
#include "shop/time.h"

// The detailed results of a run: its schedule, its orders and its machines' outages.
namespace takt {

/// The outcome of one order: a row of `orders.csv`.
struct OrderRecord {
  enum class Status : std::uint8_t { completed, cancelled, unfinished };

  std::string id;
  std::string product;
  Time arrival;
  /// When its first job was released.
  std::optional<Time> release;
  std::optional<Time> due;
  Status status = Status::unfinished;
  /// When it left the shop: at the end of its last operation, at its cancellation, or at the end of
  /// the run.
  Time end;
  /// The completion time that was forecast when its jobs were first routed. It is empty if the
  /// routing rule makes no forecasts.
  std::optional<Time> forecast;
  std::optional<Promise> promise;
  Terms terms;
  double rejects = 0;

  // The remaining fields are sums over the jobs of a completed order. An assembly counts as
  // released when its parts are finished.
  int jobs = 0;
  /// The time from each job's release to the end of its last operation.
  Duration floor_time;
  /// The number of jobs that came from the pool.
  int released_jobs = 0;
  /// The time from the order's arrival to the release of each of those jobs.
  Duration pool_time;
  /// The number of jobs that are a part of something larger.
  int joined_jobs = 0;
  /// The time for which each of those jobs waited for the last of the parts that it is joined with.
  Duration assembly_delay;
};

/// How one machine spent the time from the end of the warm-up to the end of the run. The five
/// fields sum to that time. A breakdown outside the shifts counts as off shift.
struct MachineTimes {
  Duration working;
  Duration setup;
  Duration down;
  Duration off_shift;
  Duration idle;
};

/// An interval in which a machine could not work.
struct Outage {
  enum class Cause : std::uint8_t { breakdown, off_shift };

  MachineId machine;
  Cause cause = Cause::breakdown;
  Interval interval;
};

/// Every row of a run. It grows with the run, so it is kept only when outputs need it.
struct RunRecord {
  /// Sorted by start, then by machine, then in the sequence in which the machine did them.
  Schedule schedule;
  /// Sorted by arrival.
  std::vector<OrderRecord> orders;
  std::vector<Outage> outages;
};

}  // namespace takt
