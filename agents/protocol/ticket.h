#pragma once

#include <cstdint>

#include "shop/setups.h"
#include "shop/time.h"

namespace takt {

/// The timing that a stage under `priced` routing gives a job, for the machine's dispatch rule.
struct Urgency {
  /// The best time for the operation to start.
  Time wanted = kNever;
  /// Whether this is an order's last operation, and is to be delayed so that it ends on the due
  /// date.
  bool is_timed = false;
};

/// A summary of a job that waits for one operation: all that forecasts and dispatch rules know
/// about it. Work is a sum of mean times, and counts up to the end of the order, through any
/// assembly.
struct Ticket {
  Time arrival;  ///< When the order arrived.
  Time due;
  Duration time;        ///< The operation's time on the machine that is being considered.
  Duration setup;       ///< The setup that it would need on that machine if it ran next.
  Duration mean_time;   ///< The operation's mean time over its eligible machines.
  Duration work_left;   ///< The remaining work, including this operation.
  Duration total_work;  ///< The remaining work plus the work that is already done.
  Tooling tooling;
  float late_cost = 1;
  std::uint32_t operations_left = 1;  ///< Including this operation.
  Urgency urgency;
  /// When this operation must end for the order to be on time, if the job never waits again.
  Time latest_end = kNever;
  StageId next_stage;  ///< None after the order's last operation.
  Duration next_time;  ///< The mean time of the next operation.
  /// The work that waits or runs at the next stage, per machine. If the dispatch rule needs it, the
  /// owner of the queue fills it in just before each choice.
  Duration next_queue;
  Duration order_work;  ///< The work of all the order's parts.

  /// The due date, minus `allowance` for each remaining operation.
  Time planned_start(Duration allowance) const { return due - allowance * operations_left; }
};

}  // namespace takt
