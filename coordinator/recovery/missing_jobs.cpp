#include "coordinator/recovery/missing_jobs.h"

#include <algorithm>
#include <map>
#include <utility>

namespace takt {
namespace {

/// What the history says about one operation of a job.
struct OperationPast {
  std::uint32_t next_attempt = 1;  ///< The attempts before it needed rework, or were retried.
  const HistoryEvent* last_start = nullptr;
  const HistoryEvent* last_end = nullptr;  ///< It finished the operation, or a person said so.

  void add(const HistoryEvent& event) {
    using enum HistoryEvent::Type;
    const auto keep_later = [&](const HistoryEvent*& kept) {
      if (kept == nullptr || kept->attempt < event.attempt) kept = &event;
    };
    const bool is_verdict = event.type == doubt_decided;
    if (event.type == operation_started) {
      keep_later(last_start);
    } else if (event.needs_rework || (is_verdict && event.detail == "retry")) {
      next_attempt = std::max(next_attempt, event.attempt + 1);
    } else if (event.type == operation_finished || (is_verdict && event.detail == "done")) {
      keep_later(last_end);
    } else if (is_verdict) {
      next_attempt = std::max(next_attempt, event.attempt);
    }
  }

  bool is_done(std::uint32_t attempt) const {
    return last_end != nullptr && last_end->attempt >= std::max(attempt, next_attempt);
  }
};

/// The operations of one job that have events.
using JobPast = std::map<OperationIndex, OperationPast>;

std::map<PartIndex, JobPast> pasts_of(const Order& spec, const std::vector<HistoryEvent>& events) {
  std::map<PartIndex, JobPast> pasts;
  const std::vector<Part>& parts = spec.product->parts;
  for (const HistoryEvent& event : events) {
    if (event.operation.empty() || event.order_id != spec.id) continue;
    const PartIndex part = event.job.value().part;
    if (part < parts.size() && event.operation_index < parts[part].operations.size())
      pasts[part][event.operation_index].add(event);
  }
  return pasts;
}

std::vector<OperationIndex> ready_operations(const Job& job) {
  std::vector<OperationIndex> ready;
  job.state.list_ready(*job.part, ready);
  return ready;
}

/// On a route with branches, a plan may have changed since, so the job gives its plan up.
void drop_plan(Job& job) {
  if (job.part->is_plain() || job.plan.empty()) return;
  const std::vector<Assignment> plan = std::exchange(job.plan, {});
  const std::uint32_t done = std::exchange(job.state, RouteState(*job.part)).done;
  for (std::uint32_t i = 0; i < done && i < plan.size(); ++i)
    job.state.pass(*job.part, plan[i].operation);
  if (job.attempt > 1) {
    job.choose(job.operation);
  } else {
    job.operation = kNoOperation;
  }
}

/// Moves the job past one operation that the history shows as done. Returns whether there was one.
bool pass_done_operation(Job& job, const JobPast& past, Time now) {
  for (const OperationIndex operation : ready_operations(job)) {
    const auto own = past.find(operation);
    const std::uint32_t attempt = operation == job.operation ? job.attempt : 1;
    const bool is_done = own != past.end() && own->second.is_done(attempt);
    // On a plain route, any event of a later operation shows that this one is done.
    if (!is_done && !(job.part->is_plain() && past.upper_bound(operation) != past.end())) continue;
    const HistoryEvent* end = is_done ? own->second.last_end : nullptr;
    job.choose(operation);
    job.finish_operation(
        end != nullptr ? end->machine : job.current_operation().times.front().machine,
        end != nullptr ? std::min(end->time, now) : now);
    if (end != nullptr && end->scrapped > 0) job.limit_quantity(end->quantity);
    return true;
  }
  return false;
}

/// Sets the job's attempt. If the history shows that it has started, the job is put in doubt.
void resume_attempt(Job& job, const JobPast& past) {
  for (const OperationIndex operation : ready_operations(job)) {
    const auto own = past.find(operation);
    if (own == past.end()) continue;
    const HistoryEvent* start = own->second.last_start;
    const std::uint32_t attempt =
        std::max(operation == job.operation ? job.attempt : 1, own->second.next_attempt);
    const bool has_started = start != nullptr && start->attempt >= attempt;
    if (!has_started && attempt == 1) continue;
    job.choose(operation);
    job.attempt = has_started ? start->attempt : attempt;
    if (has_started) job.doubted_at = start->machine;
    return;
  }
}

/// A machine that may have done one of the job's next operations with no trace in the history.
MachineId find_unrecorded_machine(const Job& job, const JobEvidence& evidence) {
  for (const OperationIndex operation : ready_operations(job)) {
    for (const MachineTime& option : job.part->operations[operation].times) {
      if (evidence.has_gap(option.machine)) return option.machine;
    }
  }
  return {};
}

/// `copy` is the job's trace, if the history shows nothing after it.
void decide_on_doubt(Job& job, const JobTrace* copy, const JobEvidence& evidence) {
  if (copy != nullptr && copy->lost_at && evidence.knows_leases) {
    if (copy->started == 0) return;
    job.choose(copy->job->operation);
    job.attempt = std::max(job.attempt, copy->started);
    job.doubted_at = copy->lost_at;
    // With every stage intact, it would have been found at the next one.
    if (!evidence.is_any_stage_lost) return;
  }
  const MachineId unrecorded = find_unrecorded_machine(job, evidence);
  // A finished part is marked, so that it leaves the mark on its assembly.
  if (unrecorded || job.doubted_at || job.is_finished()) job.unverified_from = job.state.done;
  if (!unrecorded || job.awaited > 0) return;
  const OperationIndex known_operation = job.operation;
  const MachineId known_machine = job.doubted_at;
  // The questions begin with the first operation that could come next, so that none is left out.
  if (job.attempt == 1) job.doubt_ready_operation();
  const MachineId lost_at =
      copy != nullptr && job.operation == known_operation ? copy->lost_at : MachineId();
  for (const MachineId likeliest :
       {known_machine, lost_at, unrecorded, job.current_operation().times.front().machine}) {
    if (!likeliest || !job.current_operation().time_on(likeliest)) continue;
    job.doubted_at = likeliest;
    return;
  }
}

/// For each part, the number of jobs that it stands for once its parts are joined to it.
std::vector<std::uint32_t> count_joined_jobs(const std::vector<Part>& parts) {
  std::vector<std::uint32_t> counts(parts.size(), 1);
  for (std::size_t index = parts.size(); index-- > 0;) {
    if (parts[index].is_job() && parts[index].joins != kNoPart)
      counts[parts[index].joins] += counts[index];
  }
  return counts;
}

JobPtr rebuild_job(JobPtr job, const JobTrace* trace, const JobPast& past,
                   const JobEvidence& evidence, Time now) {
  job->doubted_at = {};
  job->unverified_from.reset();
  job->rework.reset();
  job->must_stay = false;
  job->legs += evidence.skipped_legs;
  drop_plan(*job);
  bool has_moved = false;
  while (pass_done_operation(*job, past, now)) has_moved = true;
  resume_attempt(*job, past);
  decide_on_doubt(*job, has_moved ? nullptr : trace, evidence);
  job->returned = !has_moved && job->origins.empty() && job->keeper && job->awaited == 0;
  return job;
}

}  // namespace

std::vector<JobPtr> rebuild_missing_jobs(const BookedOrder& order, const JobEvidence& evidence,
                                         Time now) {
  const std::vector<Part>& parts = order.spec->product->parts;
  const FoundOrder& found = *evidence.found;
  const std::vector<std::uint32_t> joined_jobs = count_joined_jobs(parts);
  std::map<PartIndex, JobPast> pasts = pasts_of(*order.spec, evidence.events);
  // Whether the parts below each part have become one with it, or with an assembly above it.
  std::vector<bool> is_joined(parts.size());
  std::vector<JobPtr> rebuilt;
  for (PartIndex index = 0; index < parts.size(); ++index) {
    const Part& part = parts[index];
    if (!part.is_job()) continue;
    is_joined[index] = part.joins != kNoPart && is_joined[part.joins];
    if (is_joined[index]) continue;
    if (const auto live = found.live.find(index); live != found.live.end()) {
      is_joined[index] = live->second.job->awaited == 0;
      continue;
    }
    if (order.releases[index] == kNever) continue;

    const auto known = found.traces.find(index);
    const JobTrace* trace = known != found.traces.end() ? &known->second : nullptr;
    auto job = trace != nullptr ? std::make_unique<Job>(*trace->job)
                                : std::make_unique<Job>(order.number, *order.spec, index);
    Revise{order.number, order.revision, order.paused, order.spec}.apply(*job);
    if (job->awaited > 0 && pasts.contains(index)) {
      job->awaited = 0;
      job->holds = joined_jobs[index];
    }
    is_joined[index] = job->awaited == 0;
    rebuilt.push_back(rebuild_job(std::move(job), trace, pasts[index], evidence, now));
  }
  return rebuilt;
}

}  // namespace takt
