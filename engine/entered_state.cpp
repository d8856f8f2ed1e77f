#include "engine/entered_state.h"

#include <algorithm>
#include <map>
#include <ranges>
#include <utility>

namespace takt {
namespace {

using JobState = ShopState::JobState;

Duration work_left_of(const JobState& each) {
  const Job& job = *each.job;
  if (job.is_finished()) return {};
  const Duration later = job.state.work_after(*job.part, job.operation).time;
  if (job.operation == kNoOperation) return later;
  return later + (each.machine ? each.left : job.current_operation().mean_time);
}

void enter_order(std::span<JobState> jobs, const Transport& transport, Time now) {
  const Time ready = end_of_transport(jobs, transport, now);
  Duration order_work;
  for (const JobState& each : jobs) order_work += work_left_of(each);
  std::map<PartIndex, Duration> longest_below;
  // A part comes after the assembly that it joins.
  for (JobState& each : std::views::reverse(jobs)) {
    const Part& part = *each.job->part;
    const Duration chain = longest_below[each.job->id.part] + work_left_of(each);
    longest_below[part.joins] = std::max(longest_below[part.joins], chain);

    auto job = std::make_shared<Job>(*each.job);
    job->arrival = now;
    job->origins.clear();
    if (each.machine || part.order_work != order_work ||
        part.before.time + part.own.time != chain) {
      auto shortened = std::make_shared<Part>(part);
      if (each.machine) {
        Operation& running = shortened->operations[job->operation];
        running.times = {{std::exchange(each.machine, {}), each.left}};
        running.is_underway = true;
        shortened->derive_route();
      }
      shortened->order_work = order_work;
      shortened->before.time = chain - shortened->own.time;
      job->part = std::move(shortened);
    }
    each.job = std::move(job);
    if (ready > now) each.release = std::max(each.release, ready);
  }
}

}  // namespace

Time end_of_transport(std::span<const JobState> jobs, const Transport& transport, Time now) {
  Time first = kNever;
  Time last_part = now;
  for (const JobState& each : jobs) {
    const Job& job = *each.job;
    if (each.machine) return now;
    if (job.awaited > 0) continue;
    Time there = now;
    for (const Origin& origin : job.origins) {
      if (origin.next)
        there = std::max(there, origin.left + transport.between(origin.stage, origin.next));
    }
    if (job.is_finished()) {
      last_part = std::max(last_part, there);
    } else {
      first = std::min(first, there);
    }
  }
  return first != kNever ? first : last_part;
}

ShopState as_entered(ShopState state, const Transport& transport) {
  for (auto first = state.jobs.begin(); first != state.jobs.end();) {
    const auto end = std::find_if(first, state.jobs.end(), [&](const JobState& each) {
      return each.job->id.order != first->job->id.order;
    });
    enter_order({first, end}, transport, state.now);
    first = end;
  }
  return state;
}

}  // namespace takt
