// The part of a machine's agent that follows a planner's changes to orders and to the machine.

#include <algorithm>
#include <utility>

#include "agents/machine/machine_agent.h"

namespace takt {

void MachineAgent::on(Address /*from*/, const Revise& revise, Turn& turn) {
  const auto apply = [&](Job& job) {
    if (!revise.applies_to(job)) return false;
    revise.apply(job);
    store_job(job, turn);
    return true;
  };
  // An attempt that has begun goes on as it was commanded. The rest of its job follows the change.
  if (running_ && apply(*running_)) recall_start(turn);
  if (revise.paused && sequencer_->on_cancel(revise.order)) dispatch_alarm_.set(turn);
  bool has_changed = false;
  for (std::size_t position = 0; position < queue_.size(); ++position)
    has_changed |= apply(queue_.job(position));
  for (const JobPtr& job : paused_rework_) has_changed |= apply(*job);
  if (!has_changed) return;
  // All are queued again in their old order, which gives the changed jobs new tickets.
  std::vector<JobPtr> jobs;
  while (!queue_.empty()) jobs.push_back(queue_.take(0));
  for (JobPtr& job : std::exchange(paused_rework_, {})) jobs.push_back(std::move(job));
  for (JobPtr& job : jobs) {
    job->returned = false;
    admit(std::move(job), turn);
  }
  dispatch_alarm_.set(turn);
  publish(turn);
}

void MachineAgent::admit(JobPtr job, Turn& turn) {
  if (!job->paused) {
    enqueue(std::move(job));
  } else if (job->rework) {
    paused_rework_.push_back(std::move(job));
  } else {
    give_up(std::move(job), turn);
  }
}

void MachineAgent::on(Address /*from*/, const MachineUse& use, Turn& turn) {
  if (use.machine != features_.id || use.version <= use_.version) return;
  set_use(use);
  turn.store(use);
  follow_use(turn);
}

void MachineAgent::on(Address from, const Beat& beat, Turn& turn) {
  if (from.role() != Address::Role::stage) return;
  if (beat.settings_version != settings_.rules.settings_version) {
    stages_with_other_settings_.insert(from.stage());
  } else if (stages_with_other_settings_.erase(from.stage()) > 0) {
    dispatch_alarm_.set(turn);
  }
}

void MachineAgent::set_use(const MachineUse& use) {
  use_ = use;
  settings_.profile.shifts = planned_shifts_.with_closures(use.maintenance);
  has_pauses_ = !settings_.profile.shifts.always_open();
}

[[gnu::noinline]] void MachineAgent::follow_use(Turn& turn) {
  if (use_.version == 0) return;
  const bool is_out = use_.is_out(turn.now());
  // The stages learn of it before any job comes back, so that they do not send the job here again.
  MachineUse told = use_;
  if (is_out) told.drained_since = use_.drained_since.value_or(turn.now());
  for (const StageId stage : settings_.stages) turn.send(Address::of(stage), told);
  if (std::exchange(is_out_of_use_, is_out) == is_out) return;
  if (is_out) recall_start(turn);
  dispatch_alarm_.set(turn);
}

}  // namespace takt
