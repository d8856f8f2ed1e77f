#include "agents/machine/machine_agent.h"

#include <utility>

#include "agents/clock_step.h"
#include "agents/protocol/message_dispatch.h"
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

MachineAgent::Features MachineAgent::features_of(const MachineSettings& settings) {
  const RoutingTraits routing = routing_traits(settings.rules.policy.routing);
  return {.id = settings.profile.id,
          .takes_offers = routing.basis == Basis::idleness,
          .keeps_busy_share = routing.needs_busy_share,
          .has_setups = !settings.profile.setups.empty(),
          .sends_progress = settings.progress_to_coordinator,
          .sends_reports = settings.rules.projects(),
          .sends_labels = settings.rules.agents_may_die(),
          .learns_slowness = settings.learns_slowness};
}

MachineAgent::MachineAgent(MachineSettings settings)
    : features_(features_of(settings)),
      has_pauses_(!settings.profile.shifts.always_open()),
      activity_{.tooling = {.family = settings.set_up_for}, .slowness = settings.slowness},
      settings_(std::move(settings)),
      rule_(make_dispatch_rule(settings_.rules.policy.dispatch, settings_.rules.unit,
                               settings_.stage_size, settings_.profile.shifts)),
      sequencer_(make_sequencer(settings_, *rule_)),
      forecaster_(*rule_),
      publisher_(status_readers(settings_), settings_.rules),
      planned_shifts_(settings_.profile.shifts) {
  features_.publishes_status = publisher_.has_readers();
  features_.is_fifo =
      rule_->is_fifo() && sequencing_of(settings_.rules.policy) == Sequencing::by_priority;
}

void MachineAgent::handle(Address from, Message& message, Turn& turn) {
  // Every operation brings these two, so they are spared the cost of a general dispatch.
  if (auto* handover = std::get_if<Handover>(&message)) {
    on(from, *handover, turn);
  } else if (const auto* done = std::get_if<Done>(&message)) {
    on(from, *done, turn);
  } else {
    handle_other(from, message, turn);
  }
  turn.share_backlog(backlog());
}

[[gnu::noinline]] void MachineAgent::handle_other(Address from, Message& message, Turn& turn) {
  dispatch_message(message, [&](auto& body) -> decltype(this->on(from, body, turn)) {
    this->on(from, body, turn);
  });
}

void MachineAgent::recall(const Fact& fact) {
  if (const auto* learned = std::get_if<Learned>(&fact)) {
    for (const LearnedParameter& parameter : learned->parameters) {
      if (parameter.name == "slowness") activity_.slowness = static_cast<float>(parameter.value);
    }
  }
  if (const auto* use = std::get_if<MachineUse>(&fact)) set_use(*use);
  const auto* work = std::get_if<MachineWork>(&fact);
  if (work == nullptr) return;
  activity_.tooling = work->tooling;
  last_tooling_ = work->last_tooling;
  command_ = work->running;
  running_is_cancelled_ = work->cancelled;
  timer_ = {work->worked, work->working_since};
  restored_timer_start_ = work->working_since;
}

void MachineAgent::annotate_beat(Beat& beat, Time now) const {
  const bool works = command_ && !is_showing();
  beat.busy = activity_.busy && !is_showing();
  beat.slowness = activity_.slowness;
  beat.order = running_ && works ? std::optional(running_->id.order) : std::nullopt;
  beat.elapsed = works ? timer_.elapsed(now, settings_.profile.shifts) : Duration();
  beat.expected = works ? command_->setup + activity_.expect(command_->time) : Duration();
  beat.use_version = use_.version;
  beat.users_version = users_version_;
  beat.overrun = OperationTimer::is_overrun(beat.elapsed, beat.expected, settings_.overrun_factor);
  beat.off_shift = !planned_shifts_.is_open(now);
  if (activity_.busy && !command_ && beat.condition && beat.problem.empty())
    beat.problem = "it is still running a job that a fence has taken from it";
}

void MachineAgent::annotate_query(Query& query) const {
  if (command_ && command_is_recalled_ && !running_is_cancelled_) {
    query.recalled = command_->sequence;
  } else if (command_) {
    (running_is_cancelled_ ? query.withdrawn : query.confirmed) = command_->sequence;
  } else if (activity_.busy) {
    query.withdrawn = sequence_;
  }
}

[[gnu::flatten, gnu::noinline]] void MachineAgent::on(Address /*from*/, Handover& handover,
                                                      Turn& turn) {
  const Job& job = *handover.job;
  if (job.receipt != 0) receipt_for(job.keeper) = job.receipt;
  if (command_ && !running_ && command_->job == job.id) [[unlikely]] {
    running_ = std::move(handover.job);  // It was running when the agent crashed.
    Activity& current = update_activity(turn.now());
    current.busy = true;
    current.running = command_->setup + current.expect(command_->time);
    return;
  }
  if (!features_.is_fifo && sequencer_->redirect(*handover.job)) {
    hand_back(std::move(handover.job), turn);
    return;
  }
  const bool must_dispatch = !running_ || must_hand_back(job);
  if (is_picked(job)) recall_start(turn);
  admit(std::move(handover.job), turn);
  publish(turn);
  if (must_dispatch) turn.ends_instant() ? dispatch(turn) : dispatch_alarm_.set(turn);
}

inline PlainBacklog MachineAgent::backlog() const {
  const bool is_steady = activity_.condition == Condition::up && activity_.repair == Duration() &&
                         activity_.slowness == 1 && !has_pauses_ && !is_out_of_use_;
  const bool goes_last = features_.is_fifo || queue_.empty();
  if (!is_steady || !goes_last || features_.has_setups || features_.keeps_busy_share) return {};
  return {activity_as_of_ + activity_.running, queue_.ticket_queue().work()};
}

void MachineAgent::provide_forecast(const Ticket& job, Time now, Forecast& answer) {
  forecaster_.forecast(settings_.profile, activity(now), QueuedWork::in(queue_.ticket_queue()), job,
                       now, answer);
  answer.broken = answer.broken || is_out_of_use_;
}

void MachineAgent::on(Address from, const Ask& ask, Turn& turn) {
  Forecast forecast{ask.enquiry, ask.option};
  for (const Receipt& receipt : receipts_) {
    if (receipt.stage == from.stage()) forecast.received = receipt.jobs;
  }
  provide_forecast(ask.ticket, turn.now(), forecast);
  turn.send(from, forecast);
}

void MachineAgent::on(Address from, const Workload& workload, Turn& /*turn*/) {
  sequencer_->on_workload(from.stage(), workload);
}

void MachineAgent::on(Address /*from*/, const Cancel& cancel, Turn& turn) {
  if (running_ && running_->id.order == cancel.order) {
    running_is_cancelled_ = true;
    store_work(turn);
  }
  const std::size_t before = queue_.size();
  queue_.take_each([&](const Job& job) { return job.id.order == cancel.order; },
                   [&](JobPtr job) { turn.hand_over(Address::coordinator(), std::move(job)); });
  for (JobPtr& job : paused_rework_) {
    if (job->id.order == cancel.order) turn.hand_over(Address::coordinator(), std::move(job));
  }
  std::erase(paused_rework_, nullptr);
  if (queue_.size() != before) publish(turn);
  if (sequencer_->on_cancel(cancel.order)) dispatch_alarm_.set(turn);
}

void MachineAgent::on(Address /*from*/, const Programme& programme, Turn& turn) {
  if (!sequencer_->on_programme(programme, running_.get())) return;
  queue_.take_each([&](Job& job) { return sequencer_->redirect(job); },
                   [&](JobPtr job) { hand_back(std::move(job), turn); });
  if (!queue_.empty()) dispatch_alarm_.set(turn);
}

void MachineAgent::on(Address /*from*/, const Wake& wake, Turn& turn) {
  if (wake.reason == Wake::Reason::dispatch) {
    dispatch_alarm_.on_fired();
    dispatch(turn);
  } else if (wake.reason == Wake::Reason::event) {
    dispatch_alarm_.set(turn);
  } else if (wake.reason == Wake::Reason::link) {
    follow_use(turn);
    if (!is_station()) return;
    station_.expire_pick(turn.link_now());
    if (!queue_.empty()) dispatch_alarm_.set(turn);
    list_next_jobs(turn);
    for (const StageId stage : settings_.stages) {
      if (features_.takes_offers) turn.send(Address::of(stage), AskJobs());
    }
  } else if (wake.reason == Wake::Reason::boot) {
    follow_use(turn);
    turn.send(Address::controller_of(features_.id), Query{});
  } else if (wake.reason == Wake::Reason::refresh && publisher_.is_due(wake)) {
    publish(turn);
  }
}

void MachineAgent::on(Address /*from*/, const Contact& contact, Turn& turn) {
  const bool silent = contact.change == Contact::Change::silent;
  if (sequencer_->on_contact(contact)) dispatch_alarm_.set(turn);
  if (contact.peer.is_agent()) {
    if (contact.peer.role() == Address::Role::stage) station_.forget(contact.peer.stage());
    if (contact.change == Contact::Change::restarted) release_kept_jobs(turn);
    if (!silent) follow_use(turn);
    if (!silent) publish(turn);
    if (silent || contact.peer != Address::coordinator()) return;
    report(running_.get(), Report::Phase::running, turn);
    for (std::size_t position = 0; position < queue_.size(); ++position)
      report(&queue_.job(position), Report::Phase::waiting, turn);
  } else if (silent) {
    controller_was_silent_ = true;
    set_condition(Condition::broken, {}, turn);
  }
}

/// In a running shop, only a stage of an earlier release sets `must_stay`. If a peer has restarted,
/// that stage may have been upgraded, and then finds the jobs a machine that works.
void MachineAgent::release_kept_jobs(Turn& turn) {
  for (std::size_t position = 0; position < queue_.size(); ++position) {
    if (std::exchange(queue_.job(position).must_stay, false)) dispatch_alarm_.set(turn);
  }
}

void MachineAgent::on(Address /*from*/, const ClockStep& step, Turn& turn) {
  timer_.since = after_clock_step(timer_.since, step.by, turn.now(), restored_timer_start_);
  store_work(turn);
  activity_as_of_ = after_clock_step(activity_as_of_, step.by, turn.now());
  cycle_times_.discard();
  dispatch_alarm_.set(turn);
}

Activity& MachineAgent::update_activity(Time now) {
  activity_.advance(now - activity_as_of_);
  activity_as_of_ = now;
  return activity_;
}

[[gnu::noinline]] std::uint64_t& MachineAgent::receipt_for(StageId stage) {
  for (Receipt& receipt : receipts_) {
    if (receipt.stage == stage) return receipt.jobs;
  }
  return receipts_.emplace_back(Receipt{stage}).jobs;
}

[[gnu::noinline]] void MachineAgent::send_report(const Job* job, Report::Phase phase,
                                                 Turn& turn) const {
  Activity current = activity(turn.now());
  if (is_showing()) {
    current = {.condition = current.condition,
               .repair = current.repair,
               .tooling = last_tooling_,
               .slowness = current.slowness};
    phase = Report::Phase::waiting;
  }
  turn.send(
      Address::coordinator(),
      Report{job != nullptr ? std::optional(Report::of(*job, phase)) : std::nullopt, current});
}

[[gnu::noinline]] void MachineAgent::send_status(Turn& turn) {
  publisher_.publish(activity(turn.now()), queue_.tickets(), receipts_, turn);
}

}  // namespace takt
