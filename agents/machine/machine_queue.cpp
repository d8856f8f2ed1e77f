// The part of a machine's agent that queues jobs, starts them, and hands them on or back.

#include <algorithm>
#include <utility>

#include "agents/machine/machine_agent.h"
#include "shop/check.h"

namespace takt {
namespace {

/// A machine's busy share covers about this many operations.
constexpr int kBusyShareOperations = 20;

bool is_underway(const Job& job) {
  return job.current_operation().is_underway && job.attempt == 1;
}

[[gnu::noinline]] std::shared_ptr<const Label> make_label(const Job& job) {
  return std::make_shared<Label>(Label::of(job));
}

}  // namespace

Duration MachineAgent::planned_time(const Job& job) const {
  return job.rework.value_or(job.current_operation().time_on(features_.id).value());
}

void MachineAgent::enqueue(JobPtr job) {
  const Duration time = activity_.expect(planned_time(*job));
  Ticket ticket = job->ticket(job->operation, job->remaining_work(job->operation));
  ticket.time = time;
  if (features_.has_setups)
    ticket.setup = settings_.profile.setups.between(activity_.tooling, ticket.tooling);
  if (job->rework) {
    ticket.work_left += time - ticket.mean_time;
    ticket.mean_time = time;
  }
  may_have_underway_job_ = may_have_underway_job_ || is_underway(*job);
  if (features_.takes_offers || job->returned) {
    queue_.insert_by_wait(ticket, std::move(job));
  } else {
    queue_.push(ticket, std::move(job));
  }
}

[[gnu::flatten, gnu::noinline]] void MachineAgent::dispatch(Turn& turn) {
  if (use_.version > 0 && use_.is_out(turn.now()) != is_out_of_use_) follow_use(turn);
  const std::size_t before = queue_.size();
  if (has_controller_state_ && !activity_.busy && activity_.condition == Condition::up &&
      !is_out_of_use_ && !queue_.empty()) {
    if (features_.is_fifo && !may_have_underway_job_ && !may_have_pick_) {
      start(0, turn);
    } else {
      start_chosen_job(turn);
    }
  }
  if (features_.takes_offers || is_out_of_use_ || activity_.condition == Condition::broken)
    give_up_jobs(turn);
  if (queue_.size() != before) publish(turn);
}

[[gnu::noinline]] void MachineAgent::start_chosen_job(Turn& turn) {
  std::optional<std::size_t> position = find_forced_job();
  if (!position) position = sequencer_->pick(queue_, activity_as_of_, turn);
  if (position) start(*position, turn);
}

[[gnu::noinline]] void MachineAgent::give_up_jobs(Turn& turn) {
  queue_.take_each([&](const Job& job) { return must_hand_back(job); },
                   [&](JobPtr job) { give_up(std::move(job), turn); });
}

std::optional<std::size_t> MachineAgent::find_forced_job() {
  if (!may_have_underway_job_ && !station_.has_pick()) return std::nullopt;
  for (std::size_t position = 0; position < queue_.size(); ++position) {
    if (is_underway(queue_.job(position)) || station_.is_picked(queue_.job(position)))
      return position;
  }
  may_have_underway_job_ = false;
  return std::nullopt;
}

[[gnu::noinline]] void MachineAgent::hand_back(JobPtr job, Turn& turn) {
  const Address stage = Address::of(job->current_operation().stage);
  turn.hand_over(stage, std::move(job));
}

[[gnu::noinline]] void MachineAgent::give_up(JobPtr job, Turn& turn) {
  job->returned = true;
  hand_back(std::move(job), turn);
}

/// Rework stays with the machine that caused it.
bool MachineAgent::must_hand_back(const Job& job) const {
  if (job.rework) return false;
  if (is_out_of_use_) return true;
  if (is_underway(job) || is_picked(job)) return false;
  // An offer waits for the controller's first report, unless the controller has become silent.
  if (features_.takes_offers && !stages_with_other_settings_.contains(job.keeper))
    return has_controller_state_ || controller_was_silent_;
  return activity_.condition == Condition::broken &&
         settings_.rules.policy.breakdowns == OnBreakdown::reroute && !job.must_stay &&
         job.current_operation().times.size() > 1;
}

void MachineAgent::start(std::size_t position, Turn& turn) {
  TAKT_CHECK(!running_, "a machine runs one job at a time");
  TAKT_CHECK(position < queue_.size(), "a dispatch rule picks a job of its queue");
  const Ticket& ticket = queue_.tickets()[position];
  const Duration setup = is_underway(queue_.job(position)) ? Duration() : ticket.setup;
  Activity& current = update_activity(turn.now());
  current.busy = true;
  current.running = setup + ticket.time;
  last_tooling_ = std::exchange(current.tooling, ticket.tooling);
  if (features_.keeps_busy_share) {
    const Duration span = std::min(ticket.mean_time + setup, kLongestTime / kBusyShareOperations) *
                          kBusyShareOperations;
    current.memory +=
        (span - current.memory) / (current.memory > Duration() ? kBusyShareOperations : 1);
  }
  running_ = queue_.take(position);
  running_->returned = false;
  command_is_picked_ = is_picked(*running_);
  if (command_is_picked_) station_.drop_pick();
  command_ = Start{sequence_ + 1,     running_->id, running_->operation,
                   running_->attempt, setup,        planned_time(*running_)};
  phase_ = is_station() ? WorkReport::Phase::shown : WorkReport::Phase::running;
  timer_ = {.since = is_station() ? kNever : turn.now()};
  send_command(turn);
  store_work(turn);
  if (is_station()) {
    list_next_jobs(turn);
  } else {
    begin_work(turn);
  }
  if (features_.has_setups) update_setups();
}

void MachineAgent::send_command(Turn& turn) {
  Start& command = command_.value();
  if (!command.label && features_.sends_labels) command.label = make_label(*running_);
  turn.send(Address::controller_of(features_.id), command);
}

void MachineAgent::begin_work(Turn& turn) {
  if (features_.learns_slowness)
    cycle_times_.start(turn.now(), command_.value().setup + command_.value().time);
  report(running_.get(), Report::Phase::running, turn);
  if (!features_.is_fifo) sequencer_->on_start(*running_, activity_.running, turn);
}

[[gnu::noinline]] void MachineAgent::update_setups() {
  const SetupTable& setups = settings_.profile.setups;
  for (std::size_t i = 0; i < queue_.size(); ++i) {
    queue_.set_setup(i, setups.between(activity_.tooling, queue_.tickets()[i].tooling));
  }
}

void MachineAgent::pass_on(JobPtr job, Turn& turn) const {
  if (!features_.is_fifo) sequencer_->redirect(*job);
  job->finish_operation(features_.id, turn.now());
  if (features_.sends_progress) {
    turn.send(Address::coordinator(), Progress{job->id, job->state.done});
  }
  const Address next = job->destination();
  turn.hand_over(next, std::move(job));
}

}  // namespace takt
