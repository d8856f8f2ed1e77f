#include "agents/forecast/jit_schedule.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace takt {
namespace {

/// Returns the latest start from which `work` ends by `end`, but no time before `now`.
Time latest_start(const Calendar& shifts, Duration work, Time now, Time end) {
  Time late = std::max(end - work, now);
  if (shifts.finish(late, work) <= end) return late;
  Time early = now;
  while (late - early > Duration(1)) {
    const Time middle = early + (late - early) / 2;
    (shifts.finish(middle, work) <= end ? early : late) = middle;
  }
  return early;
}

}  // namespace

Duration JitSchedule::lay_out(std::span<const Ticket> queue, const Ticket* newcomer, Time free) {
  slots_.clear();
  for (std::size_t position = 0; position <= queue.size(); ++position) {
    const Ticket* job = position < queue.size() ? &queue[position] : newcomer;
    if (job != nullptr && job->urgency.is_timed)
      slots_.push_back({job->due, job->setup + job->time, position});
  }
  std::ranges::sort(slots_, {}, [&](const Slot& slot) {
    return std::pair(std::max(slot.due, free + slot.length), slot.position);
  });
  Time limit = kNever;
  for (Slot& slot : std::views::reverse(slots_))
    limit = slot.start = std::min(limit, slot.due) - slot.length;
  Duration deviation;
  for (Slot& slot : slots_) {
    slot.start = std::max(slot.start, free);
    free = slot.start + slot.length;
    deviation += (free - slot.due).abs();
  }
  return deviation;
}

Duration JitSchedule::added_deviation(std::span<const Ticket> queue, const Ticket& newcomer,
                                      Time free) {
  for (const Ticket& job : queue) {
    if (!job.urgency.is_timed && job.urgency.wanted < newcomer.due - newcomer.time)
      free += job.setup + job.time;
  }
  const Duration before = lay_out(queue, nullptr, free);
  return std::max(lay_out(queue, &newcomer, free) - before, Duration());
}

JitSchedule::Next JitSchedule::pick(std::span<const Ticket> queue, DispatchRule& rule,
                                    const Calendar& shifts, Time now) {
  lay_out(queue, nullptr, now);
  if (slots_.empty()) return {rule.pick(queue, now)};
  const Slot& first = slots_.front();
  const Time start = latest_start(shifts, first.length, now, first.start + first.length);
  if (start <= now) return {first.position};
  others_.clear();
  positions_.clear();
  for (std::size_t position = 0; position < queue.size(); ++position) {
    if (queue[position].urgency.is_timed) continue;
    others_.push_back(queue[position]);
    positions_.push_back(position);
  }
  if (others_.empty()) return {std::nullopt, start};
  const std::size_t other = rule.pick(others_, now);
  const Duration overrun = now + others_[other].setup + others_[other].time - start;
  return {overrun <= start - now ? positions_[other] : first.position};
}

}  // namespace takt
