#pragma once

#include <optional>
#include <span>
#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "shop/calendar.h"

namespace takt {

/// Schedules the timed jobs of one machine (see `Urgency::is_timed`) as late as possible, so that
/// they still all end by their due dates. It keeps only scratch memory between calls.
class JitSchedule {
 public:
  /// How much `newcomer` would add to the total earliness and tardiness of the timed jobs in
  /// `queue`. `free` is when the machine can begin the queue.
  Duration added_deviation(std::span<const Ticket> queue, const Ticket& newcomer, Time free);

  struct Next {
    std::optional<std::size_t> position;  ///< The job to start now, if any.
    Time wait_until;                      ///< Otherwise, when to decide again.
  };
  /// Decides what an idle machine does next. Jobs that are not timed fill the gap before a timed
  /// one, in the order of `rule`. The queue must not be empty.
  Next pick(std::span<const Ticket> queue, DispatchRule& rule, const Calendar& shifts, Time now);

 private:
  struct Slot {
    Time due;
    Duration length;
    std::size_t position = 0;
    Time start;
  };

  /// Fills `slots_`, and returns their total earliness and tardiness. `newcomer` may be null.
  Duration lay_out(std::span<const Ticket> queue, const Ticket* newcomer, Time free);

  std::vector<Slot> slots_;
  std::vector<Ticket> others_;
  std::vector<std::size_t> positions_;
};

}  // namespace takt
