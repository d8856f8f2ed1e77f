#include "agents/stage/stage_buffer.h"

#include <utility>

namespace takt {

StageBuffer::StageBuffer(Stage stage)
    : stage_(stage),
      needs_(stage.rule->needs()),
      queue_(*stage.rule, stage.machines->all().size()) {}

void StageBuffer::add(JobPtr job, Turn& turn) {
  if (!job->returned) job->waiting_since = turn.now();
  const Ticket ticket = job->ticket(job->operation, job->remaining_work(job->operation));
  for (const MachineTime& eligible : job->current_operation().times) ++jobs_for(eligible.machine);
  queue_.insert(ticket, std::move(job));
  review(turn);
}

void StageBuffer::make_offers(Turn& turn) {
  alarm_.on_fired();
  while (has_job_for_idle_machine() && offer_one(turn)) continue;
}

void StageBuffer::each_job(const std::function<void(const Job&)>& visit) const {
  queue_.each([&](const Entry& entry) { visit(*entry.job); });
}

std::vector<JobPtr> StageBuffer::take(const std::function<bool(const Job&)>& wanted) {
  std::vector<const Entry*> entries;
  queue_.each([&](const Entry& entry) {
    if (wanted(*entry.job)) entries.push_back(&entry);
  });
  std::vector<JobPtr> jobs;
  jobs.reserve(entries.size());
  for (const Entry* entry : entries) jobs.push_back(remove(*entry));
  return jobs;
}

JobPtr StageBuffer::remove(const Entry& entry) {
  for (const MachineTime& eligible : entry.operation->times) --jobs_for(eligible.machine);
  return queue_.take(entry);
}

std::int64_t& StageBuffer::jobs_for(MachineId machine) {
  if (machine.index() >= jobs_by_machine_.size()) jobs_by_machine_.resize(machine.index() + 1);
  return jobs_by_machine_[machine.index()];
}

bool StageBuffer::has_job_for_idle_machine() {
  return std::ranges::any_of(stage_.machines->all(), [&](const MachineView& machine) {
    return machine.is_idle() && jobs_for(machine.profile.id) > 0;
  });
}

[[gnu::flatten]] StageBuffer::Candidates& StageBuffer::list_candidates(Time now, Scope scope) {
  std::vector<const Entry*>& entries = candidates_.entries;
  std::vector<Ticket>& tickets = candidates_.tickets;
  const auto add = [&](const Entry& entry) {
    Ticket& ticket = tickets.emplace_back(entry.ticket);
    if (stage_.machines->quickest_idle(*entry.operation, ticket) == nullptr) {
      tickets.pop_back();
      return false;
    }
    if (needs_.next_queue) ticket.next_queue = stage_.workloads->at(ticket.next_stage, now);
    return true;
  };
  tickets.clear();
  candidates_.may_have_more = false;
  const bool shortlists = scope.allows_shortlist && !needs_.whole_queue;
  if (queue_.is_long() && (shortlists || stage_.rule->has_fixed_order())) {
    search_indices(now, scope.first);
    for (const Entry* entry : entries) add(*entry);
    return candidates_;
  }
  entries.clear();
  const bool needs_one = scope.first == 1 && stage_.rule->is_fifo();
  queue_.each([&](const Entry& entry) {
    if ((!needs_one || entries.empty()) && add(entry)) entries.push_back(&entry);
  });
  return candidates_;
}

[[gnu::noinline]] void StageBuffer::search_indices(Time now, std::size_t first) {
  MachineViews& machines = *stage_.machines;
  idle_.clear();
  families_.clear();
  for (const MachineView& machine : machines.all()) {
    if (!machine.is_idle()) continue;
    idle_.push_back(machine.profile.id);
    if (const FamilyId family = machine.status->activity.tooling.family)
      families_.push_back(family);
  }
  const auto can_start = [&](const Entry& entry) {
    return std::ranges::any_of(entry.operation->times, [&](const MachineTime& eligible) {
      const MachineView* machine = machines.find_for(*entry.operation, eligible.machine);
      return machine != nullptr && machine->is_idle();
    });
  };
  if (stage_.rule->has_fixed_order()) {
    queue_.list_first({idle_, can_start}, first, candidates_.entries);
    candidates_.may_have_more = candidates_.entries.size() == first;
  } else {
    queue_.shortlist({idle_, can_start}, families_, now, candidates_.entries);
  }
}

}  // namespace takt
