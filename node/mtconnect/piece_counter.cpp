#include "node/mtconnect/piece_counter.h"

#include <algorithm>
#include <utility>

namespace takt::mtconnect {

void PieceCounter::observe(const Change& change) {
  had_gap = had_gap || change.follows_gap || !change.state.is_available();
  observe_part_count(change);
  observe_execution(change);
}

void PieceCounter::observe_execution(const Change& change) {
  const MachineState& machine = change.state;
  if (machine.is_between_programs()) {
    was_free = true;
    if (!std::exchange(is_in_cycle, false)) return;
    if (done_on == DoneOn::part_count || (!machine.has_completed() && done_on != DoneOn::ready))
      return;
    ++cycles;
    has_result = true;
  } else if (machine.is_producing()) {
    // A program that loops, as with a bar feeder, runs on from one job into the next.
    if (is_in_cycle || (!was_free && done_on != DoneOn::part_count)) return;
    is_in_cycle = true;
    has_result = false;
    note_start(change);
  } else if (machine.execution.value == "ACTIVE") {
    is_in_cycle = false;  // A person has left the program, and runs a command by hand.
  } else if (machine.execution.value == "STOPPED" && !is_in_cycle) {
    was_free = true;  // Some controls rest in this state.
  }
}

/// A count that falls has been reset. One that rises by more than the whole job has been set.
void PieceCounter::observe_part_count(const Change& change) {
  const std::int64_t count = change.state.parts();
  if (count < 0) return;
  const std::int64_t last = std::exchange(last_part_count, count);
  const std::int64_t rise = last < 0 ? 0 : count - last;
  if (rise <= 0 || (target > 0 && rise > target)) return;
  // Before the first cycle, a rise is the last piece of the job before, unless a gap hid the cycle.
  if (!has_started && !(had_gap && was_free)) return;
  if (!has_started) note_start(change);
  counted_parts += rise;
  has_result = has_result || had_gap || done_on == DoneOn::part_count;
}

void PieceCounter::note_start(const Change& change) {
  latest_start = change.timestamp;
  if (!std::exchange(has_started, true)) first_start = latest_start;
}

void PieceCounter::forget_ended_cycles() {
  cycles = counted_parts = 0;
  has_result = had_gap = false;
  has_started = is_in_cycle;
  first_start = is_in_cycle ? latest_start : "";
}

std::int64_t PieceCounter::pieces() const {
  return had_gap || done_on == DoneOn::part_count ? std::max(cycles, counted_parts) : cycles;
}

bool PieceCounter::is_done() const {
  return done_on != DoneOn::button && target > 0 && pieces() >= target &&
         (!is_in_cycle || done_on == DoneOn::part_count);
}

}  // namespace takt::mtconnect
