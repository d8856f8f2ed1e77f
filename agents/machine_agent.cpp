#include "agents/machine_agent.h"

#include <utility>

#include "agents/routing/routing_rule.h"

namespace takt {
namespace {

std::vector<Address> status_readers(const MachineSettings& settings) {
  std::vector<Address> readers;
  if (stages_read_status(settings.rules.policy)) {
    for (const StageId stage : settings.stages) readers.push_back(Address::of(stage));
  }
  if (settings.status_to_coordinator) readers.push_back(Address::coordinator());
  return readers;
}

}  // namespace

MachineAgent::MachineAgent(MachineSettings settings)
    : settings_(std::move(settings)),
      takes_offers_(routing_traits(settings_.rules.policy.routing).basis == Basis::idleness),
      rule_(make_dispatch_rule(settings_.rules.policy.dispatch, settings_.rules.unit,
                               settings_.stage_size)),
      forecaster_(*rule_),
      publisher_(status_readers(settings_), settings_.rules) {}

void MachineAgent::handle(Address from, Message& message, Turn& turn) {
  std::visit(
      [&](auto& body) {
        if constexpr (requires { this->on(from, body, turn); }) this->on(from, body, turn);
      },
      message);
}

void MachineAgent::on(Address from, Handover& handover, Turn& turn) {
  ++jobs_from(from.stage());
  const Duration time = handover.job->in_hand().time_on(settings_.profile.id).value();
  const bool may_go_back = must_hand_back(*handover.job);
  enqueue(std::move(handover.job), time);
  if (!running_ || may_go_back) dispatch_alarm_.set(turn);
  publish(turn);
}

void MachineAgent::on(Address from, const Ask& ask, Turn& turn) {
  Forecast forecast =
      forecaster_.forecast(settings_.profile, activity(turn.now()),
                           {queue_.tickets(), queue_.line().work()}, ask.ticket, turn.now());
  forecast.enquiry = ask.enquiry;
  forecast.option = ask.option;
  forecast.received = jobs_from(from.stage());
  turn.send(from, forecast);
}

void MachineAgent::on(Address /*from*/, const Cancel& cancel, Turn& turn) {
  if (running_ && running_->order == cancel.order) running_is_cancelled_ = true;
  const std::size_t before = queue_.size();
  queue_.take_each([&](const Job& job) { return job.order == cancel.order; },
                   [&](JobPtr job) { turn.hand_over(Address::coordinator(), std::move(job)); });
  if (queue_.size() != before) publish(turn);
}

void MachineAgent::on(Address /*from*/, const Wake& wake, Turn& turn) {
  if (wake.reason == Wake::Reason::dispatch) {
    dispatch_alarm_.rang();
    dispatch(turn);
  } else if (wake.reason == Wake::Reason::boot) {
    turn.send(Address::controller_of(settings_.profile.id), Query{});
  } else if (wake.reason == Wake::Reason::refresh && publisher_.is_due(wake)) {
    publish(turn);
  }
}

void MachineAgent::on(Address /*from*/, const Done& done, Turn& turn) {
  if (!running_ || done.sequence != sequence_) return;
  JobPtr job = std::move(running_);
  Activity& now = update_activity(turn.now());
  now.busy = false;
  now.running = {};

  if (std::exchange(running_is_cancelled_, false)) {
    turn.hand_over(Address::coordinator(), std::move(job));
  } else if (done.needs_rework) {
    ++job->attempt;
    job->waiting_since = turn.now();
    enqueue(std::move(job), done.rework_time);
  }
  // The status goes first: where the job returns to this machine's stage, the stage must know.
  publish(turn);
  if (job) pass_on(std::move(job), turn);
  if (!queue_.empty()) dispatch_alarm_.set(turn);
}

void MachineAgent::on(Address /*from*/, const Down& down, Turn& turn) {
  set_condition(down.cause, down.repair, turn);
}

void MachineAgent::on(Address /*from*/, const Up& /*up*/, Turn& turn) {
  for (std::size_t place = 0; place < queue_.size(); ++place) queue_.job(place).must_stay = false;
  set_condition(Condition::up, {}, turn);
}

void MachineAgent::on(Address /*from*/, const State& state, Turn& turn) {
  controller_heard_ = true;
  sequence_ = state.sequence;
  set_condition(state.condition, state.repair, turn);
}

void MachineAgent::set_condition(Condition condition, Duration repair, Turn& turn) {
  Activity& now = update_activity(turn.now());
  now.condition = condition;
  now.repair = repair;
  if (!queue_.empty()) dispatch_alarm_.set(turn);
  publish(turn);
}

void MachineAgent::enqueue(JobPtr job, Duration time) {
  Ticket ticket = job->ticket(job->operation, job->prospect(job->operation));
  ticket.time = time;
  ticket.setup = settings_.profile.setups.between(activity_.tooling, ticket.tooling);
  if (job->attempt > 1) {
    ticket.work_left += time - ticket.mean_time;
    ticket.mean_time = time;
  }
  if (takes_offers_) {
    queue_.insert_by_wait(ticket, std::move(job));
  } else {
    queue_.push(ticket, std::move(job));
  }
}

void MachineAgent::dispatch(Turn& turn) {
  const std::size_t before = queue_.size();
  if (controller_heard_ && !running_ && activity_.condition == Condition::up && !queue_.empty()) {
    start(rule_->pick(queue_.tickets(), turn.now()), turn);
  }
  if (takes_offers_ || activity_.condition == Condition::broken) {
    queue_.take_each([&](const Job& job) { return must_hand_back(job); },
                     [&](JobPtr job) {
                       job->returned = true;
                       const Address stage = Address::of(job->in_hand().stage);
                       turn.hand_over(stage, std::move(job));
                     });
  }
  if (queue_.size() != before) publish(turn);
}

/// Rework stays with the machine that caused it.
bool MachineAgent::must_hand_back(const Job& job) const {
  if (job.attempt > 1) return false;
  if (takes_offers_) return controller_heard_;
  return activity_.condition == Condition::broken &&
         settings_.rules.policy.breakdowns == OnBreakdown::reroute && !job.must_stay &&
         job.in_hand().times.size() > 1;
}

void MachineAgent::start(std::size_t place, Turn& turn) {
  const Ticket ticket = queue_.tickets()[place];
  running_ = queue_.take(place);
  Activity& now = update_activity(turn.now());
  now.busy = true;
  now.running = ticket.setup + ticket.time;
  now.tooling = ticket.tooling;
  turn.send(Address::controller_of(settings_.profile.id),
            Start{++sequence_, running_->order, running_->part_index, running_->operation,
                  running_->attempt, ticket.setup, ticket.time});

  const SetupTable& setups = settings_.profile.setups;
  for (std::size_t i = 0; !setups.empty() && i < queue_.size(); ++i) {
    queue_.set_setup(i, setups.between(ticket.tooling, queue_.tickets()[i].tooling));
  }
}

void MachineAgent::pass_on(JobPtr job, Turn& turn) const {
  job->finish_operation(settings_.profile.id, turn.now());
  if (settings_.progress_to_coordinator) {
    turn.send(Address::coordinator(),
              Progress{job->order, job->part_index, job->state.done, job->is_finished()});
  }
  const Address next = job->destination();
  turn.hand_over(next, std::move(job));
}

Activity& MachineAgent::update_activity(Time now) {
  activity_ = activity(now);
  activity_as_of_ = now;
  return activity_;
}

std::uint64_t& MachineAgent::jobs_from(StageId stage) {
  for (Receipt& receipt : receipts_) {
    if (receipt.stage == stage) return receipt.jobs;
  }
  return receipts_.emplace_back(Receipt{stage}).jobs;
}

void MachineAgent::publish(Turn& turn) {
  if (publisher_.has_readers()) {
    publisher_.publish(activity(turn.now()), queue_.tickets(), receipts_, turn);
  }
}

}  // namespace takt
