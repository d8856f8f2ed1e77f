// The part of a machine's agent that follows its controller's reports, and keeps the state of the
// outstanding command.

#include <utility>

#include "agents/machine/machine_agent.h"

namespace takt {

void MachineAgent::on(Address /*from*/, const Started& started, Turn& turn) {
  if (!command_ || started.sequence != command_->sequence) return;
  command_is_accepted_ = true;
  follow_work(started.work.get(), turn);
}

[[gnu::flatten]] void MachineAgent::on(Address /*from*/, const Done& done, Turn& turn) {
  if (done.sequence != (command_ ? command_->sequence : sequence_)) return;
  sequence_ = done.sequence;
  if (command_ && done.work) apply_work_report(done, turn);
  if (features_.learns_slowness && !done.failed) learn_slowness(turn);
  const bool cancelled = running_is_cancelled_;
  JobPtr job = stop_running(turn);  // It is null after a fence.
  if (job && cancelled) [[unlikely]] {
    turn.hand_over(Address::coordinator(), std::move(job));
  } else if (job && done.failed && done.work && done.work->phase == WorkReport::Phase::recalled) {
    take_back(std::move(job), turn);
  } else if (job && done.failed) {
    report(job.get(), Report::Phase::waiting, turn);
    put_in_doubt(std::move(job), turn);
  } else if (job && done.needs_rework) [[unlikely]] {
    ++job->attempt;
    job->rework = done.rework_time;
    job->waiting_since = turn.now();
    store_job(*job, turn);
    admit(std::move(job), turn);
  }
  report(job.get(), Report::Phase::finished, turn);
  // The status is sent first, because the job may return to this machine's stage, which must then
  // know that the machine is free.
  publish(turn);
  if (job) pass_on(std::move(job), turn);
  if (!queue_.empty()) dispatch_alarm_.set(turn);
}

void MachineAgent::on(Address /*from*/, const Down& down, Turn& turn) {
  set_condition(down.cause, down.repair, turn);
}

void MachineAgent::on(Address /*from*/, const Up& /*up*/, Turn& turn) {
  for (std::size_t position = 0; position < queue_.size(); ++position)
    queue_.job(position).must_stay = false;
  set_condition(Condition::up, {}, turn);
}

void MachineAgent::on(Address /*from*/, const State& state, Turn& turn) {
  const bool was_busy = activity_.busy;
  sequence_ = state.sequence;
  users_version_ = state.is_station ? std::optional(state.users_version) : std::nullopt;
  if (command_) reconcile(state, turn);
  if (!command_) activity_.busy = state.busy;
  const bool is_first = !std::exchange(has_controller_state_, true);
  if (is_first || state.condition != activity_.condition || activity_.busy != was_busy) {
    set_condition(state.condition, state.repair, turn);
  }
}

/// A command or its answer may have been lost, or the controller may have forgotten its job.
void MachineAgent::reconcile(const State& state, Turn& turn) {
  const Address controller = Address::controller_of(features_.id);
  if (state.sequence == command_->sequence) {
    command_is_accepted_ = true;
    state.busy ? follow_work(state.work.get(), turn) : on(controller, state.done(), turn);
  } else if (state.sequence + 1 == command_->sequence && !command_is_accepted_) {
    send_command(turn);
  } else {
    put_in_doubt(stop_running(turn), turn);
  }
}

[[gnu::noinline]] void MachineAgent::put_in_doubt(JobPtr job, Turn& turn) const {
  job->doubted_at = features_.id;
  turn.hand_over(Address::coordinator(), std::move(job));
}

[[gnu::noinline]] void MachineAgent::learn_slowness(Turn& turn) {
  const std::optional<float> slowness = cycle_times_.stop(turn.now(), activity_.slowness);
  if (!slowness) return;
  activity_.slowness = *slowness;
  turn.store_lazily(Learned{{{"slowness", *slowness}}});
}

JobPtr MachineAgent::stop_running(Turn& turn) {
  Activity& current = update_activity(turn.now());
  current.busy = false;
  current.running = {};
  command_.reset();
  if (features_.learns_slowness) cycle_times_.discard();
  command_is_accepted_ = running_is_cancelled_ = command_is_recalled_ = command_is_picked_ = false;
  store_work(turn);
  return std::move(running_);
}

[[gnu::noinline]] void MachineAgent::write_work(Turn& turn) const {
  turn.store(MachineWork{activity_.tooling, command_, running_is_cancelled_, timer_.worked,
                         timer_.since, last_tooling_});
}

[[gnu::noinline]] void MachineAgent::store_job(const Job& job, Turn& turn) {
  if (turn.has_journal()) turn.store(HeldJob{turn.now(), std::make_shared<Job>(job)});
}

void MachineAgent::update_timer(Turn& turn) {
  const bool works = activity_.condition == Condition::up && phase_ == WorkReport::Phase::running;
  if (!turn.has_journal() || !command_ || timer_.is_running() == works) return;
  timer_.set_running(works, turn.now(), settings_.profile.shifts);
  store_work(turn);
}

void MachineAgent::set_condition(Condition condition, Duration repair, Turn& turn) {
  Activity& current = update_activity(turn.now());
  if (condition != Condition::up) cycle_times_.discard();
  // Only breakdowns and repairs are reported, because the coordinator knows the shifts.
  const bool must_report = condition == Condition::broken || current.condition == Condition::broken;
  current.condition = condition;
  current.repair = repair;
  update_timer(turn);
  if (must_report) report(running_.get(), Report::Phase::running, turn);
  if (!queue_.empty()) dispatch_alarm_.set(turn);
  publish(turn);
}

}  // namespace takt
