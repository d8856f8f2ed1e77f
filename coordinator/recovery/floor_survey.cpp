#include "coordinator/recovery/floor_survey.h"

#include <algorithm>
#include <tuple>

#include "agents/recovery/lineage.h"
#include "agents/recovery/suspended_journal.h"

namespace takt {
namespace {

bool is_machine(Address agent) {
  return agent.role() == Address::Role::machine;
}

/// A later state of a job has a higher rank.
auto rank_of(const JobTrace& trace) {
  const Job& job = *trace.job;
  return std::tuple(job.awaited == 0, job.state.done, job.legs, job.attempt,
                    static_cast<bool>(trace.lost_at));
}

}  // namespace

std::vector<const Job*> FoundOrder::jobs() const {
  std::vector<const Job*> all;
  all.reserve(live.size());
  for (const auto& [part, found] : live) all.push_back(found.job.get());
  for (const auto& [part, trace] : traces) {
    if (!live.contains(part)) all.push_back(trace.job.get());
  }
  return all;
}

FloorSurvey::FloorSurvey(const Directory& directory, const Journals& journals)
    : directory_(&directory), journals_(&journals) {
  for (const auto& [agent, facts] : journals) summarize(agent, facts);
  find_stale_journals();
  // The coordinator comes first, so its leases are known when the stages' copies are read.
  for (const auto& [agent, facts] : journals) {
    if (faults_.contains(agent)) continue;
    for (const Fact& fact : facts) read_fact(agent, fact);
  }
  for (const Directory::NamedMachine& machine : directory.machines)
    must_wait_ = must_wait_ || !keeps_jobs(Address::of(machine.id));
}

void FloorSurvey::summarize(Address agent, const std::vector<Fact>& facts) {
  Summary& summary = summaries_[agent] = {.state = fact_or_empty<JournalState>(facts),
                                          .position = fact_or_empty<JournalPosition>(facts),
                                          .epoch = fact_or_empty<Identity>(facts).epoch,
                                          .running = fact_or_empty<MachineWork>(facts).running};
  raise_epoch(agent, summary.epoch);
  for (const Fact& fact : facts) {
    if (const auto* count = std::get_if<LinkCount>(&fact)) {
      summary.links[count->peer] = *count;
      raise_epoch(count->peer, count->epoch);
    } else if (const auto* fencing = std::get_if<Fencing>(&fact)) {
      raise_epoch(Address::of(fencing->machine), fencing->epoch);
    } else if (const auto* cursor = std::get_if<EventCursor>(&fact)) {
      raise_epoch(Address::of(cursor->machine), cursor->mark.epoch);
    } else if (const auto* fault = std::get_if<JournalFault>(&fact)) {
      faults_[agent] = fault->reason;
      raise_epoch(agent, fault->epoch);
    }
  }
}

void FloorSurvey::raise_epoch(Address agent, std::uint32_t epoch) {
  if (is_machine(agent)) epochs_[agent.machine()] = std::max(epoch_of(agent.machine()), epoch);
}

std::uint32_t FloorSurvey::epoch_of(MachineId machine) const {
  const auto found = epochs_.find(machine);
  return found == epochs_.end() ? 0 : found->second;
}

/// An agent may not yet have met the peer that can tell it that its journal is stale.
void FloorSurvey::find_stale_journals() {
  std::uint64_t generation = 0;
  for (const auto& [agent, summary] : summaries_)
    generation = std::max(generation, summary.state.generation);
  for (const auto& [agent, summary] : summaries_) {
    if (summary.state.generation < generation) outdated_.insert(agent);
  }
  if (outdated_.contains(Address::coordinator()))
    faults_.emplace(Address::coordinator(), JournalFault::Reason::stale);
  std::vector<Address> stale;
  for (const auto& [witness, facts] : *journals_) {
    if (faults_.contains(witness) || outdated_.contains(witness)) continue;
    for (const Fact& fact : facts) {
      if (Address agent; disproves(witness, fact, agent)) stale.push_back(agent);
    }
  }
  for (const Address agent : stale) faults_.emplace(agent, JournalFault::Reason::stale);
}

bool FloorSurvey::disproves(Address witness, const Fact& fact, Address& agent) const {
  const auto* seen = std::get_if<PeerPosition>(&fact);
  const auto* count = std::get_if<LinkCount>(&fact);
  if (seen == nullptr && count == nullptr) return false;
  agent = seen != nullptr ? seen->peer : count->peer;
  const auto summary = summaries_.find(agent);
  const std::uint32_t epoch = seen != nullptr ? seen->epoch : count->epoch;
  if (summary == summaries_.end() || (is_machine(agent) && epoch != epoch_of(agent.machine())))
    return false;
  if (seen != nullptr)
    return !has_been_through(summary->second.state, summary->second.position, seen->position);
  const LinkCount own = link(agent, witness);
  return own.epoch <= epoch && count->accepted > (own.epoch == epoch ? own.sent : 0);
}

LinkCount FloorSurvey::link(Address agent, Address peer) const {
  const Summary& summary = summaries_.at(agent);
  const auto found = summary.links.find(peer);
  return found != summary.links.end() ? found->second : LinkCount{peer, summary.epoch};
}

bool FloorSurvey::keeps_jobs(Address agent) const {
  const auto summary = summaries_.find(agent);
  return summary != summaries_.end() && !faults_.contains(agent) && !outdated_.contains(agent) &&
         (!is_machine(agent) || summary->second.epoch == epoch_of(agent.machine()));
}

bool FloorSurvey::is_any_stage_lost() const {
  return std::ranges::any_of(directory_->stages, [&](const Directory::StageMachines& stage) {
    return !keeps_jobs(Address::of(stage.id));
  });
}

bool FloorSurvey::is_pool_known() const {
  const Address coordinator = Address::coordinator();
  const auto fault = faults_.find(coordinator);
  if (fault == faults_.end()) return true;
  // A stale journal may have been used again, so its counters say nothing.
  if (fault->second == JournalFault::Reason::stale || is_any_stage_lost()) return false;
  return std::ranges::all_of(directory_->stages, [&](const Directory::StageMachines& stage) {
    const Address agent = Address::of(stage.id);
    return summaries_.at(agent).state.generation == summaries_.at(coordinator).state.generation &&
           link(agent, coordinator).accepted <= link(coordinator, agent).sent;
  });
}

std::uint32_t FloorSurvey::started_attempt(Address machine, const Job& job) const {
  const std::optional<Start>& running = summaries_.at(machine).running;
  if (running && running->job == job.id) return running->attempt;
  return job.rework ? job.attempt - 1 : 0;
}

void FloorSurvey::read_fact(Address agent, const Fact& fact) {
  // What a fenced machine has done is still true.
  if (const auto* pending = std::get_if<PendingEvent>(&fact);
      pending != nullptr && pending->event.job)
    orders_[pending->event.job->order].pending_events.push_back(pending->event);
  if (outdated_.contains(agent) && !is_machine(agent)) read_outdated_fact(fact);
  if (!keeps_jobs(agent)) return;
  if (const auto* held = std::get_if<HeldJob>(&fact)) {
    orders_[held->job->id.order].live[held->job->id.part] = {held->job, agent};
  } else if (const auto* outgoing = std::get_if<Outgoing>(&fact)) {
    read_outgoing(agent, *outgoing);
  } else if (const auto* copy = std::get_if<RoutedJob>(&fact)) {
    const bool is_lost =
        !keeps_jobs(Address::of(copy->machine)) || copy->epoch < epoch_of(copy->machine);
    must_wait_ = must_wait_ || is_lost;
    const auto lease = leases_.find(copy->job->leg());
    add_trace({copy->job, is_lost ? copy->machine : MachineId(),
               std::max(copy->started, lease != leases_.end() ? lease->second : 0)});
  } else if (const auto* cancelled = std::get_if<CancelledOrder>(&fact)) {
    orders_[cancelled->order].is_cancelled = true;
    orders_[cancelled->order].remembered_by.insert(agent);
  } else if (const auto* work = std::get_if<MachineWork>(&fact)) {
    if (work->running && work->cancelled) orders_[work->running->job.order].is_cancelled = true;
  } else if (const auto* revise = std::get_if<Revise>(&fact)) {
    add_revise(*revise);
    if (!is_machine(agent)) orders_[revise->order].remembered_by.insert(agent);
  }
}

void FloorSurvey::read_outdated_fact(const Fact& fact) {
  if (const auto* held = std::get_if<HeldJob>(&fact)) add_trace({held->job});
  if (const auto* copy = std::get_if<RoutedJob>(&fact)) add_trace({copy->job});
  const auto* outgoing = std::get_if<Outgoing>(&fact);
  if (outgoing == nullptr) return;
  if (const auto* handover = std::get_if<Handover>(&outgoing->contents->message))
    add_trace({{outgoing->contents, handover->job.get()}});
}

void FloorSurvey::read_outgoing(Address sender, const Outgoing& outgoing) {
  const Message& message = outgoing.contents->message;
  if (const auto* revise = std::get_if<Revise>(&message)) add_revise(*revise);
  if (const auto* starting = std::get_if<Starting>(&message);
      starting != nullptr && sender == Address::coordinator())
    leases_[starting->leg] = std::max(leases_[starting->leg], starting->attempt);
  const auto* handover = std::get_if<Handover>(&message);
  if (handover == nullptr) return;

  const std::shared_ptr<const Job> job(outgoing.contents, handover->job.get());
  const Address receiver = outgoing.to;
  // Only a cancellation sends a job back before its end.
  if (receiver == Address::coordinator() && !job->doubted_at && job->destination() != receiver)
    orders_[job->id.order].is_cancelled = true;
  const std::uint32_t epoch = link(sender, receiver).epoch;
  bool is_live =
      keeps_jobs(receiver) && (!is_machine(receiver) || epoch == epoch_of(receiver.machine()));
  if (is_live) {
    const LinkCount there = link(receiver, sender);
    is_live = there.epoch != epoch || there.accepted < outgoing.number;
  }
  if (is_live) {
    orders_[job->id.order].live[job->id.part] = {job, receiver, true};
  } else {
    add_trace({job});
  }
}

void FloorSurvey::add_trace(JobTrace trace) {
  JobTrace& known = orders_[trace.job->id.order].traces[trace.job->id.part];
  if (!known.job || rank_of(known) < rank_of(trace)) known = std::move(trace);
}

void FloorSurvey::add_revise(const Revise& revise) {
  std::optional<Revise>& known = orders_[revise.order].revise;
  if (!known || known->revision < revise.revision) known = revise;
}

}  // namespace takt
