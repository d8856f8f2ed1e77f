#pragma once

#include <optional>
#include <span>
#include <vector>

#include "agents/dispatch/dispatch_rule.h"
#include "shop/calendar.h"

namespace takt {

/// Lays out one machine's timed jobs, each as late as lets all of them end by their due dates.
class JitSchedule {
 public:
  /// What `newcomer` would add to their earliness and tardiness, on a machine that is `free` then.
  Duration added_deviation(std::span<const Ticket> queue, const Ticket& newcomer, Time free);

  struct Next {
    std::optional<std::size_t> position;  ///< of the job to start now
    Time wait_until;                      ///< if there is none
  };
  /// Other jobs, picked by `rule`, fill the time before a timed one.
  Next pick(std::span<const Ticket> queue, DispatchRule& rule, const Calendar& shifts, Time now);

 private:
  struct Slot {
    Time due;
    Duration length;
    std::size_t position = 0;
    Time start;
  };

  /// Returns the sum of the misses.
  Duration lay_out(std::span<const Ticket> queue, const Ticket* newcomer, Time free);

  std::vector<Slot> slots_;
  std::vector<Ticket> others_;
  std::vector<std::size_t> positions_;
};

}  // namespace takt
