#include "agents/stage/stage_agent.h"

#include <utility>

#include "agents/clock_step.h"
#include "agents/dispatch/job_listing.h"
#include "agents/protocol/message_dispatch.h"

namespace takt {

StageAgent::StageAgent(StageSettings settings)
    : settings_(std::move(settings)),
      machines_(settings_),
      dispatch_(make_dispatch_rule(settings_.rules.policy.dispatch, settings_.rules.unit,
                                   machines_.present(), settings_.shifts())),
      publisher_(settings_, machines_),
      router_(settings_, machines_, *dispatch_, workloads_),
      stored_parameters_(router_.rule().learned_parameters()) {
  const RoutingTraits traits = routing_traits(settings_.rules.policy.routing);
  if (traits.basis != Basis::idleness) return;
  const StageBuffer::Stage parts{&machines_, dispatch_.get(), &workloads_};
  buffer_ = traits.waits_for_fit ? make_best_fit_buffer(parts) : make_first_idle_buffer(parts);
}

void StageAgent::handle(Address from, Message& message, Turn& turn) {
  dispatch_message(message, [&](auto& body) -> decltype(this->on(from, body, turn)) {
    this->on(from, body, turn);
  });
}

void StageAgent::on(Address /*from*/, const Feedback& feedback, Turn& /*turn*/) {
  router_.rule().on_feedback(feedback);
}

void StageAgent::on(Address /*from*/, const DemandChange& demand, Turn& /*turn*/) {
  router_.rule().on_demand_change(demand);
}

void StageAgent::on(Address /*from*/, const Lateness& lateness, Turn& /*turn*/) {
  router_.rule().on_lateness(lateness);
}

void StageAgent::recall(const Fact& fact) {
  if (const auto* cancelled = std::get_if<CancelledOrder>(&fact)) {
    cancelled_.insert(cancelled->order);
  } else if (const auto* revise = std::get_if<Revise>(&fact)) {
    revisions_[revise->order] = *revise;
  } else if (const auto* learned = std::get_if<Learned>(&fact)) {
    for (const LearnedParameter& parameter : learned->parameters) router_.rule().recall(parameter);
    stored_parameters_ = router_.rule().learned_parameters();
  }
}

void StageAgent::annotate_beat(Beat& beat, Time /*now*/) const {
  constexpr std::size_t kOrdersNamed = 5;
  beat.parked = 0;
  beat.parked_orders.clear();
  for (const auto& [order, jobs] : parked_) {
    beat.parked += static_cast<std::uint32_t>(jobs.size());
    if (beat.parked_orders.size() < kOrdersNamed)
      beat.parked_orders.push_back(jobs.front()->order_id);
  }
}

[[gnu::flatten]] void StageAgent::on(Address /*from*/, Handover& handover, Turn& turn) {
  JobPtr job = std::move(handover.job);
  if (!cancelled_.empty() && cancelled_.contains(job->id.order)) [[unlikely]] {
    turn.hand_over(Address::coordinator(), std::move(job));
  } else if (job->awaited > 0 || job->is_finished()) [[unlikely]] {
    join(std::move(job), turn);
  } else {
    advance(std::move(job), turn);
  }
}

[[gnu::noinline]] void StageAgent::join(JobPtr job, Turn& turn) {
  if (job->awaited == 0 && settings_.progress_to_coordinator) {
    turn.send(Address::coordinator(), Progress{job->id, job->state.done, true});
  }
  advance(joins_.add(std::move(job)), turn);
}

void StageAgent::on(Address from, const Forecast& forecast, Turn& turn) {
  if (JobPtr job = router_.on_forecast(from.machine(), forecast, turn))
    advance(std::move(job), turn);
}

void StageAgent::on(Address from, Status& status, Turn& turn) {
  machines_.on_status(from.machine(), std::move(status.status), turn.now());
  publisher_.note_change(!buffer_, turn);
  if (buffer_) buffer_->review(turn);
}

void StageAgent::on(Address from, const Workload& workload, Turn& /*turn*/) {
  workloads_.on_workload(from.stage(), workload);
}

void StageAgent::on(Address /*from*/, const Cancel& cancel, Turn& turn) {
  cancelled_.insert(cancel.order);
  turn.store(CancelledOrder{cancel.order});
  for (const MachineView& machine : machines_.all()) {
    turn.send(Address::of(machine.profile.id), cancel);
  }
  for (JobPtr& job : withdraw(cancel.order)) turn.hand_over(Address::coordinator(), std::move(job));
  for (JobPtr& job : joins_.withdraw(cancel.order)) {
    turn.hand_over(Address::coordinator(), std::move(job));
  }
  in_transit_.close_each([&](JobPtr& job) {
    if (job->id.order != cancel.order) return false;
    turn.hand_over(Address::coordinator(), std::move(job));
    return true;
  });
}

std::vector<JobPtr> StageAgent::withdraw(OrderNumber order) {
  std::vector<JobPtr> jobs = router_.withdraw(order);
  const auto add = [&](std::vector<JobPtr> more) {
    std::ranges::move(more, std::back_inserter(jobs));
  };
  if (buffer_) add(buffer_->take([&](const Job& job) { return job.id.order == order; }));
  if (auto paused = paused_.extract(order)) add(std::move(paused.mapped()));
  if (auto parked = parked_.extract(order)) add(std::move(parked.mapped()));
  return jobs;
}

/// Jobs that wait for parts or are in transport are revised when they move on.
void StageAgent::on(Address /*from*/, const Revise& revise, Turn& turn) {
  revisions_[revise.order] = revise;
  turn.store(revise);
  for (const MachineView& machine : machines_.all())
    turn.send(Address::of(machine.profile.id), revise);
  for (JobPtr& job : withdraw(revise.order)) {
    // A job that was already in the buffer keeps its waiting time.
    job->returned = job->returned || (buffer_ && !job->paused && job->operation != kNoOperation);
    advance(std::move(job), turn);
  }
  publisher_.note_change(true, turn);
}

[[gnu::noinline]] void StageAgent::revise_or_keep(JobPtr& job) {
  if (const auto revise = revisions_.find(job->id.order); revise != revisions_.end())
    revise->second.apply(*job);
  const OrderNumber order = job->id.order;
  if (job->paused) paused_[order].push_back(std::move(job));
}

void StageAgent::on(Address from, const MachineUse& use, Turn& turn) {
  if (machines_.on_use(from.machine(), use)) on_machine_back(turn);
}

void StageAgent::on(Address from, const AskJobs& /*ask*/, Turn& turn) {
  if (!buffer_) return;
  std::vector<const Job*> jobs;
  buffer_->each_job([&](const Job& job) {
    if (machines_.find_for(job.current_operation(), from.machine()) != nullptr)
      jobs.push_back(&job);
  });
  std::vector<ListedJob> listed = list_jobs(std::move(jobs), from.machine());
  for (ListedJob& each : listed)
    each.ticket.next_queue = workloads_.at(each.ticket.next_stage, turn.now());
  turn.send(from, JobList{std::make_shared<std::vector<ListedJob>>(std::move(listed))});
}

void StageAgent::on(Address from, const Pick& pick, Turn& turn) {
  if (!buffer_ || !machines_.takes_jobs(from.machine())) return;
  bool has_found = false;
  const auto is_first_match = [&](const Job& job) {
    return pick.matches(job) && job.current_operation().time_on(from.machine()) &&
           !std::exchange(has_found, true);
  };
  for (JobPtr& job : buffer_->take(is_first_match))
    router_.send_to(from.machine(), std::move(job), turn);
}

void StageAgent::on(Address /*from*/, const Forget& forget, Turn& turn) {
  if (const auto revise = revisions_.extract(forget.order)) turn.erase(key_of(revise.mapped()));
  cancelled_.erase(forget.order);
  turn.erase(key_of(CancelledOrder{forget.order}));
}

void StageAgent::on(Address /*from*/, const Contact& contact, Turn& turn) {
  machines_.on_contact(contact);
  if (contact.change == Contact::Change::silent) return;
  if (contact.peer == Address::coordinator() && settings_.rules.projects()) report_jobs(turn);
  on_machine_back(turn);
}

void StageAgent::on(Address from, const Beat& beat, Turn& turn) {
  if (from.role() != Address::Role::machine) return;
  if (machines_.on_beat(from.machine(), beat)) on_machine_back(turn);
  if (beat.settings_version == settings_.rules.settings_version) return;
  machines_.on_other_settings(from.machine(), beat);
  if (buffer_) buffer_->review(turn);
}

void StageAgent::on(Address /*from*/, const ClockStep& step, Turn& turn) {
  machines_.on_clock_step(step.by);
  std::vector<JobPtr> travelling;
  in_transit_.close_each([&](JobPtr& job) {
    travelling.push_back(std::move(job));
    return true;
  });
  for (JobPtr& job : travelling) {
    for (Origin& origin : job->origins)
      origin.left = after_clock_step(origin.left, step.by, turn.now());
    advance(std::move(job), turn);
  }
  publisher_.note_change(true, turn);
  if (buffer_) buffer_->review(turn);
}

void StageAgent::on_machine_back(Turn& turn) {
  for (JobPtr& job : router_.take_stranded()) advance(std::move(job), turn);
  if (buffer_) buffer_->review(turn);
}

void StageAgent::on(Address /*from*/, const Wake& wake, Turn& turn) {
  if (wake.reason == Wake::Reason::patience) {
    advance(router_.stop_waiting(wake.token, turn), turn);
  } else if (wake.reason == Wake::Reason::offer && buffer_) {
    buffer_->make_offers(turn);
  } else if (wake.reason == Wake::Reason::release) {
    publisher_.publish(buffer_ ? buffer_->work() : Duration(), workloads_, turn);
  } else if (wake.reason == Wake::Reason::link) {
    store_learned_parameters(turn);
  } else if (wake.reason == Wake::Reason::event && in_transit_.find(wake.token) != nullptr) {
    JobPtr job = std::move(in_transit_[wake.token]);
    in_transit_.close(wake.token);
    revise_or_keep(job);
    if (job) assign_machine(std::move(job), turn);
  } else if (wake.reason == Wake::Reason::event && wake.token == 0 && buffer_) {
    buffer_->review(turn);
  }
}

void StageAgent::report_jobs(Turn& turn) const {
  const auto report = [&](const Job& job) {
    if (job.awaited > 0) return;
    turn.send(Address::coordinator(), Report{Report::of(job, Report::Phase::waiting)});
  };
  if (buffer_) buffer_->each_job(report);
  joins_.each_job(report);
  for (const auto* kept : {&paused_, &parked_}) {
    for (const auto& [order, jobs] : *kept) {
      for (const JobPtr& job : jobs) report(*job);
    }
  }
  in_transit_.each([&](const JobPtr& job) { report(*job); });
}

void StageAgent::advance(JobPtr job, Turn& turn) {
  if (job && job->is_unverified() && job->doubt_ready_operation()) [[unlikely]] {
    turn.hand_over(Address::coordinator(), std::move(job));
    return;
  }
  if (job && (job->paused || !revisions_.empty())) [[unlikely]]
    revise_or_keep(job);
  if (job && job->operation == kNoOperation) job = router_.route(std::move(job), turn);
  if (!job) return;

  const StageId stage = job->current_operation().stage;
  if (stage != settings_.id) [[unlikely]] {
    turn.hand_over(Address::of(stage), std::move(job));
    return;
  }
  const Time here = arrival_at(stage, *job, settings_.transport, turn.now());
  if (here == turn.now()) [[likely]] {
    assign_machine(std::move(job), turn);
  } else {
    transport(std::move(job), here, turn);
  }
}

[[gnu::noinline]] void StageAgent::transport(JobPtr job, Time arrival, Turn& turn) {
  const std::uint64_t token = in_transit_.open();
  in_transit_[token] = std::move(job);
  turn.wake_at(arrival, {Wake::Reason::event, token});
}

void StageAgent::store_learned_parameters(Turn& turn) {
  std::vector<LearnedParameter> current = router_.rule().learned_parameters();
  if (current == stored_parameters_) return;
  stored_parameters_ = current;
  turn.store_lazily(Learned{std::move(current)});
}

void StageAgent::assign_machine(JobPtr job, Turn& turn) {
  const Operation& operation = job->current_operation();
  if (const MachineId only = operation.times.front().machine;
      operation.is_underway && !job->returned && machines_.takes_jobs(only)) {
    router_.send_to(only, std::move(job), turn);
  } else if (!machines_.can_do(operation)) {
    park(std::move(job));
  } else if (buffer_) {
    add_to_buffer(std::move(job), turn);
  } else if (job->planned_machine() && !job->returned &&
             machines_.takes_jobs(job->planned_machine())) {
    const MachineId planned = job->planned_machine();
    router_.send_to(planned, std::move(job), turn);
  } else {
    router_.route(std::move(job), turn);
  }
}

[[gnu::noinline]] void StageAgent::park(JobPtr job) {
  const OrderNumber order = job->id.order;
  parked_[order].push_back(std::move(job));
}

[[gnu::noinline]] void StageAgent::add_to_buffer(JobPtr job, Turn& turn) {
  publisher_.note_change(true, turn);
  buffer_->add(std::move(job), turn);
}

}  // namespace takt
