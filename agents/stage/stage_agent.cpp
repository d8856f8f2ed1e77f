#include "agents/stage/stage_agent.h"

#include <utility>

namespace takt {

StageAgent::StageAgent(StageSettings settings)
    : settings_(std::move(settings)),
      machines_(settings_),
      dispatch_(make_dispatch_rule(settings_.rules.policy.dispatch, settings_.rules.unit,
                                   static_cast<std::uint32_t>(settings_.machines.size()),
                                   settings_.shifts())),
      publisher_(settings_, machines_),
      router_(settings_, machines_, *dispatch_, workloads_),
      stored_parameters_(router_.rule().learned_parameters()) {
  const RoutingTraits traits = routing_traits(settings_.rules.policy.routing);
  if (traits.basis != Basis::idleness) return;
  const StageBuffer::Stage parts{&machines_, dispatch_.get(), &workloads_};
  buffer_ = traits.waits_for_fit ? make_best_fit_buffer(parts) : make_first_idle_buffer(parts);
}

void StageAgent::handle(Address from, Message& message, Turn& turn) {
  std::visit(
      [&](auto& body) {
        if constexpr (requires { this->on(from, body, turn); }) this->on(from, body, turn);
      },
      message);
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
  } else if (const auto* learned = std::get_if<Learned>(&fact)) {
    for (const LearnedParameter& parameter : learned->parameters) router_.rule().recall(parameter);
    stored_parameters_ = router_.rule().learned_parameters();
  }
}

void StageAgent::on(Address /*from*/, Handover& handover, Turn& turn) {
  JobPtr job = std::move(handover.job);
  if (cancelled_.contains(job->id.order)) {
    turn.hand_over(Address::coordinator(), std::move(job));
  } else if (job->awaited > 0 || job->is_finished()) {
    if (job->awaited == 0 && settings_.progress_to_coordinator) {
      turn.send(Address::coordinator(), Progress{job->id, job->state.done, true});
    }
    advance(joins_.add(std::move(job)), turn);
  } else {
    advance(std::move(job), turn);
  }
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
  router_.withdraw(cancel.order, turn);
  if (buffer_) buffer_->withdraw(cancel.order, turn);
  for (JobPtr& job : joins_.withdraw(cancel.order)) {
    turn.hand_over(Address::coordinator(), std::move(job));
  }
  in_transit_.close_each([&](JobPtr& job) {
    if (job->id.order != cancel.order) return false;
    turn.hand_over(Address::coordinator(), std::move(job));
    return true;
  });
}

void StageAgent::on(Address /*from*/, const Forget& forget, Turn& turn) {
  cancelled_.erase(forget.order);
  turn.erase(key_of(CancelledOrder{forget.order}));
}

void StageAgent::on(Address /*from*/, const Contact& contact, Turn& turn) {
  machines_.on_contact(contact);
  if (contact.change == Contact::Change::silent) return;
  if (contact.peer == Address::coordinator() && settings_.rules.projects()) report_jobs(turn);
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
    assign_machine(std::move(job), turn);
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
  in_transit_.each([&](const JobPtr& job) { report(*job); });
}

void StageAgent::advance(JobPtr job, Turn& turn) {
  if (job && job->operation == kNoOperation) job = router_.route(std::move(job), turn);
  if (!job) return;

  const StageId stage = job->current_operation().stage;
  if (stage != settings_.id) {
    turn.hand_over(Address::of(stage), std::move(job));
    return;
  }
  const Time here = arrival_at(stage, *job, settings_.transport, turn.now());
  if (here == turn.now()) {
    assign_machine(std::move(job), turn);
    return;
  }
  const std::uint64_t token = in_transit_.open();
  in_transit_[token] = std::move(job);
  turn.wake_at(here, {Wake::Reason::event, token});
}

void StageAgent::store_learned_parameters(Turn& turn) {
  std::vector<LearnedParameter> current = router_.rule().learned_parameters();
  if (current == stored_parameters_) return;
  stored_parameters_ = current;
  turn.store_lazily(Learned{std::move(current)});
}

void StageAgent::assign_machine(JobPtr job, Turn& turn) {
  if (buffer_) {
    publisher_.note_change(true, turn);
    buffer_->add(std::move(job), turn);
  } else if (job->planned_machine() && !job->returned &&
             machines_.takes_jobs(job->planned_machine())) {
    router_.send_as_planned(std::move(job), turn);
  } else {
    router_.route(std::move(job), turn);
  }
}

}  // namespace takt
