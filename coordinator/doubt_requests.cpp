// The part of the coordinator's service that carries out a person's verdicts on jobs in doubt.

#include <array>
#include <utility>

#include "coordinator/coordinator_service.h"

namespace takt {
namespace {

/// The attempt of an unverified job has not started. Returns whether another of its operations is
/// now in doubt instead: all that could come next must be known not to have started.
bool doubt_other_operation(Job& job) {
  if (!job.unverified_from) return false;
  if (job.part->is_plain()) {
    job.unverified_from.reset();
  } else if (job.attempt > 1) {
    // The job stays with this operation, but others may have been done before it.
    job.unverified_from = job.state.done + 1;
  } else if (job.doubt_ready_operation(job.operation + 1)) {
    return true;
  } else {
    job.unverified_from.reset();
    job.operation = kNoOperation;
  }
  return false;
}

void start_new_attempt(Job& job) {
  job.choose(job.operation);
  ++job.attempt;
  // On a route with branches, other operations may have been done before this one.
  job.unverified_from = job.unverified_from && !job.part->is_plain()
                            ? std::optional(job.state.done + 1)
                            : std::nullopt;
}

}  // namespace

Answer CoordinatorService::answer(const Decide& decide, Call& call) {
  return answer(DecideMany{{decide.leg}, decide.verdict}, call);
}

Answer CoordinatorService::answer(const DecideMany& many, Call& call) {
  bool has_decided = false;
  for (const Leg& leg : many.legs) {
    auto doubt = doubts_.extract(leg);
    if (!doubt) continue;
    has_decided = true;
    decide(std::move(doubt.mapped()), many.verdict, call);
  }
  drop_cancelled_doubts(call.turn);
  Answer status = answer(AskStatus(), call);
  status.repeated = !has_decided;
  return status;
}

void CoordinatorService::record_verdict(const Job& job, Verdict verdict, Call& call) {
  HistoryEvent event = History::event_of(HistoryEvent::Type::doubt_decided, job, call.turn.now());
  event.detail = std::array{"unstarted", "retry", "done", "scrap", "done"}.at(
      static_cast<std::size_t>(verdict));
  record(std::move(event), call);
}

void CoordinatorService::decide(JobPtr job, Verdict verdict, Call& call) {
  Turn& turn = call.turn;
  record_verdict(*job, verdict, call);
  MachineId machine = std::exchange(job->doubted_at, {});
  job->rework.reset();
  job->must_stay = false;
  job->returned = verdict != Verdict::done && verdict != Verdict::finished;
  if (verdict == Verdict::scrap) {
    cancel(*coordinator_.book().find(job->id.order), true, call);
    turn.hand_over(turn.self(), std::move(job));
    return;
  }
  if (verdict == Verdict::unstarted && doubt_other_operation(*job)) {
    history_.record(History::event_of(HistoryEvent::Type::job_in_doubt, *job, turn.now()), turn);
    turn.hand_over(turn.self(), std::move(job));
    return;
  }
  if (verdict == Verdict::retry) start_new_attempt(*job);
  while (!job->returned) {
    job->choose(job->operation);
    job->finish_operation(machine, turn.now());
    if (verdict == Verdict::done) break;
    job->plan.clear();
    if (!job->doubt_ready_operation()) break;
    record_verdict(*job, verdict, call);
    machine = std::exchange(job->doubted_at, {});
  }
  const Address next = job->destination();
  turn.hand_over(next, std::move(job));
}

}  // namespace takt
