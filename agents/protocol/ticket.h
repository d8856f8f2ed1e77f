#pragma once

#include <cstdint>

#include "shop/setups.h"
#include "shop/time.h"

namespace takt {

/// What a stage under `priced` says of a job to its machines.
struct Urgency {
  Time wanted = kNever;   ///< when the operation had best start
  bool is_timed = false;  ///< it is the last, and is to wait so as to end on the due date
};

/// All that forecasts and dispatch rules know of a job that waits for one operation. Work is by
/// stage-mean times, and runs to the end of the order, through any assembly.
struct Ticket {
  Time arrival;  ///< of the order
  Time due;
  Duration time;        ///< of this operation on the machine in question
  Duration setup;       ///< that it would need there, were it next
  Duration mean_time;   ///< of this operation
  Duration work_left;   ///< with this operation
  Duration total_work;  ///< with what is already done
  Tooling tooling;
  float late_cost = 1;
  std::uint32_t operations_left = 1;  ///< with this one
  Urgency urgency;
  Time latest_end = kNever;  ///< of this operation, if the order is to be on time with no waiting
  StageId next_stage;        ///< none after the order's last operation
  Duration next_time;        ///< the mean time of the operation there
  /// The work that waits or runs there, per machine. Whoever holds the queue fills it in just
  /// before a choice, if the dispatch rule needs it.
  Duration next_queue;
  Duration order_work;  ///< of all the order's parts

  /// The planned start time: the due date less `allowance` for each operation left.
  Time planned_start(Duration allowance) const { return due - allowance * operations_left; }
};

}  // namespace takt
