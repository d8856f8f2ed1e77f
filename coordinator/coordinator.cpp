#include "coordinator/coordinator.h"

#include <algorithm>
#include <utility>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/routing/routing_rule.h"
#include "shop/check.h"

namespace takt {
namespace {

void store(const OrderState& state, Turn& turn) {
  if (turn.has_journal()) turn.store(state);
}

}  // namespace

bool coordinator_counts_work(const Policy& policy) {
  return release_traits(policy.release).counts_work || routing_traits(policy.routing).needs_loads;
}

class Coordinator::RuleContext final : public ReleaseContext {
 public:
  RuleContext(Coordinator& coordinator, Turn& turn) : coordinator_(&coordinator), turn_(&turn) {}

  Turn& turn() const override { return *turn_; }
  Pool& pool() override { return coordinator_->pool_; }
  const FloorView& floor() const override { return coordinator_->floor_view_; }

  Duration min_lead_time(const Job& job) const override { return coordinator_->min_lead_time(job); }

  void request_review() override { coordinator_->request_review(*turn_); }
  void request_pull() override { coordinator_->pull_alarm_.set(*turn_); }
  void report_forecast(JobId job, Time completion) override {
    if (!coordinator_->projects()) turn_->send(Address::desk(), Outlook{job, completion - now()});
  }
  void set_timer(Time at) override {
    Time& alarm = coordinator_->rule_timer_at_;
    if (alarm <= now() || at < alarm) turn_->wake_at(alarm = at, {Wake::Reason::event});
  }

  std::optional<FixedRoute> best_route_for(Entry entry,
                                           const RouteConstraints& constraints) override {
    return coordinator_->release_router_.best(*entry->second.job, entry->second.sequences,
                                              constraints);
  }

  void release(Entry entry, FixedRoute route) override {
    const bool urgent = entry->first.planned_release <= now();
    turn_->send(Address::desk(), Released{entry->first.job});
    coordinator_->release_job(pool().take(entry), std::move(route), urgent, *turn_);
  }

 private:
  Coordinator* coordinator_;
  Turn* turn_;
};

Coordinator::Coordinator(const CoordinatorSettings& settings)
    : rule_(make_release_rule(settings)),
      release_traits_(release_traits(settings.rules.policy.release)),
      routing_traits_(routing_traits(settings.rules.policy.routing)),
      counts_work_(coordinator_counts_work(settings.rules.policy)),
      needs_latest_ends_(dispatch_needs(settings.rules.policy.dispatch).latest_ends),
      book_(settings.rules.agents_may_die()),
      pool_(rule_->allowance()),
      floor_view_(settings.machines),
      release_router_(settings.rules, floor_view_),
      due_date_quoter_(settings.rules.policy) {
  if (settings.floor) route_times_.emplace(settings.floor);
  if (route_times_ && settings.rules.projects())
    projector_ = std::make_unique<Projector>(settings, *route_times_, release_traits_.projects);
}

void Coordinator::handle(Address from, Message& message, Turn& turn) {
  std::visit(
      [&](auto& body) {
        if constexpr (requires { this->on(from, body, turn); }) this->on(from, body, turn);
      },
      message);
}

void Coordinator::recall(const Fact& fact) {
  if (const auto* terms = std::get_if<OrderTerms>(&fact)) {
    book_.recall(*terms);
  } else if (const auto* state = std::get_if<OrderState>(&fact)) {
    book_.recall(*state);
    if (!state->cancelled && !book_.find(state->number)->is_closed())
      add_to_pool(*book_.find(state->number));
  } else if (const auto* booking = std::get_if<Booking>(&fact)) {
    floor_view_.book(*booking);
  } else if (const auto* learned = std::get_if<Learned>(&fact)) {
    for (const LearnedParameter& parameter : learned->parameters) {
      due_date_quoter_.recall(parameter);
      rule_->recall(parameter);
      if (projector_) projector_->recall(parameter);
      if (parameter.name == "stretch") flow_factor_ = parameter.value;
      if (parameter.name == "lateness sum") lateness_[parameter.product].sum = parameter.value;
      if (parameter.name == "lateness count") lateness_[parameter.product].orders = parameter.value;
    }
  }
}

void Coordinator::accept(std::shared_ptr<const Order> spec, Turn& turn) {
  BookedOrder& order = book_.accept(std::move(spec));
  add_to_pool(order);
  make_first_promise(order, turn);
  if (turn.has_journal()) turn.store(OrderTerms{order.number, order.spec});
  store(order, turn);
  notify_change(turn);
}

void Coordinator::add_to_pool(const BookedOrder& order) {
  const std::vector<Part>& parts = order.spec->product->parts;
  for (PartIndex index = 0; index < parts.size(); ++index) {
    const bool waits = order.is_in_pool(index);
    if (!parts[index].is_job() || (!waits && !projector_)) continue;
    JobPtr job = make_job(order, index);
    if (projector_) projector_->add(*job, order.releases[index]);
    if (waits) pool_.add(std::move(job));
  }
  rule_->on_order(order);
}

JobPtr Coordinator::make_job(const BookedOrder& order, PartIndex part) const {
  auto job = std::make_unique<Job>(order.number, *order.spec, part);
  if (needs_latest_ends_ && route_times_ && job->has_due_date())
    job->latest_ends = route_times_->latest_ends(*order.spec, part);
  return job;
}

void Coordinator::cancel(OrderNumber number, bool scrapped, Turn& turn) {
  BookedOrder* order = book_.find_open(number);
  if (order == nullptr || order->cancelled) return;
  order->cancelled = turn.now();
  order->scrapped = scrapped;
  finalize_promise(number, turn);
  if (projector_) projector_->close(number, std::nullopt);
  store(*order, turn);
  pool_.discard(number, *order->spec);
  for (const StageId stage : order->stages()) turn.send(Address::of(stage), Cancel{number});
  RuleContext context(*this, turn);
  rule_->on_cancel(number, context);
  close_if_done(*order, turn);
}

void Coordinator::on(Address /*from*/, PlaceOrder& request, Turn& turn) {
  accept(std::move(request.order), turn);
}

void Coordinator::on(Address /*from*/, const CancelOrder& request, Turn& turn) {
  if (const BookedOrder* order = book_.find(request.id)) cancel(order->number, false, turn);
}

void Coordinator::on(Address /*from*/, const Handover& handover, Turn& turn) {
  const Job& job = *handover.job;
  BookedOrder* order = book_.find_open(job.id.order);
  if (order == nullptr) return;
  clear_booking(job.id, turn);
  if (projector_) projector_->tracker().remove(job.id);
  order->note_return(job);
  store(*order, turn);
  close_if_done(*order, turn);
  notify_change(turn);
}

void Coordinator::on(Address /*from*/, const Progress& progress, Turn& turn) {
  floor_view_.on_progress(progress);
  if (progress.last) clear_booking(progress.job, turn);
  notify_change(turn);
}

void Coordinator::on(Address /*from*/, const Outlook& outlook, Turn& turn) {
  BookedOrder* order = book_.find_open(outlook.job.order);
  if (order == nullptr || projector_) return;
  const Time forecast = turn.now() + outlook.remaining;
  order->note_outlook(outlook.job.part, forecast);
  if (outlook.revised) return;
  order->forecast = std::max(order->forecast.value_or(forecast), forecast);
  turn.store_lazily(static_cast<const OrderState&>(*order));
}

void Coordinator::on(Address /*from*/, const Feedback& feedback, Turn& /*turn*/) {
  due_date_quoter_.on_feedback(feedback);
}

void Coordinator::on(Address /*from*/, const Contact& contact, Turn& turn) {
  floor_view_.on_contact(contact);
  if (projector_) projector_->on_contact(contact, turn.now());
  RuleContext context(*this, turn);
  rule_->on_contact(contact, context);
  notify_change(turn);
}

void Coordinator::on(Address from, Status& status, Turn& turn) {
  rule_->on_status(from.machine(), status.status, turn.now());
  floor_view_.on_status(from.machine(), std::move(status.status));
  notify_change(turn);
}

void Coordinator::on(Address /*from*/, const Underway& underway, Turn& turn) {
  rule_->on_underway(underway, turn.now());
}

void Coordinator::on(Address /*from*/, const Programme& proposal, Turn& turn) {
  rule_->on_programme(proposal);
  notify_change(turn);
}

void Coordinator::on(Address /*from*/, const Wake& wake, Turn& turn) {
  RuleContext context(*this, turn);
  if (wake.reason == Wake::Reason::boot) {
    schedule_projection(turn);
    notify_change(turn);
  } else if (wake.reason == Wake::Reason::link && projector_) {
    projector_->on_heartbeat(turn.now());
    schedule_projection(turn);
  } else if (wake.reason == Wake::Reason::release && wake.token == kProjectionToken) {
    project(turn);
  } else if (wake.reason == Wake::Reason::pull) {
    pull_alarm_.on_fired();
    rule_->pull(context);
  } else if (wake.reason == Wake::Reason::event) {
    rule_->on_timer(context);
  } else if (wake.reason == Wake::Reason::release) {
    review_is_scheduled_ = false;
    rule_->review(context);
    if (!rule_->period()) return;
    earliest_review_ = turn.now() + Duration(1);
    request_review(turn);
  }
}

void Coordinator::notify_change(Turn& turn) {
  RuleContext context(*this, turn);
  rule_->on_change(context);
}

void Coordinator::request_review(Turn& turn) {
  if (pool_.empty()) return;
  if (release_traits_.pulls) pull_alarm_.set(turn);
  if (std::exchange(review_is_scheduled_, true)) return;
  Time at = turn.now();
  if (const auto period = rule_->period()) {
    const std::int64_t from = std::max(at, earliest_review_).micros();
    at = Time(*period * ((from + period->micros() - 1) / period->micros()));
  }
  turn.wake_at(at, {Wake::Reason::release});
}

void Coordinator::release_job(JobPtr job, FixedRoute route, bool urgent, Turn& turn) {
  BookedOrder& order = *book_.find_open(job->id.order);
  TAKT_CHECK(order.releases[job->id.part] == kNever, "a job is released once");
  const PartIndex joins = job->part->joins;
  job->fix_route(std::move(route));
  if (projector_) projector_->tracker().note_release(job->id, job->plan, turn.now());
  rule_->on_release(*job);
  if (counts_work_) {
    const Booking& booking = floor_view_.book(*job, urgent);
    if (turn.has_journal()) turn.store(booking);
  }
  ++order.on_floor;
  order.note_release(job->id.part, turn.now());
  store(order, turn);
  const Address stage = job->destination();
  turn.hand_over(stage, std::move(job));

  if (joins == kNoPart || order.parts_released[joins] < order.spec->product->parts[joins].awaited) {
    return;
  }
  JobPtr assembly = make_job(order, joins);
  std::vector<Sequence> sequences;
  FixedRoute assembly_route = release_router_.best(*assembly, sequences).value();
  release_job(std::move(assembly), std::move(assembly_route), false, turn);
}

void Coordinator::clear_booking(JobId id, Turn& turn) {
  if (!counts_work_) return;
  floor_view_.clear(id);
  if (turn.has_journal()) turn.erase(key_of(Booking{id}));
}

void Coordinator::close_if_done(const BookedOrder& order, Turn& turn) {
  if (!order.is_closed()) return;
  if (order.cancelled) {
    for (const StageId stage : order.stages()) turn.send(Address::of(stage), Forget{order.number});
  }
  const auto completion = order.is_complete() ? std::optional(order.last_end) : std::nullopt;
  awaiting_promise_.erase(order.number);
  due_date_quoter_.close(order.number, completion);
  rule_->on_close(order.number, completion);
  if (projector_) projector_->close(order.number, completion);
  if (order.is_complete()) {
    if (routing_traits_.needs_lateness && order.spec->due != kNever) report_lateness(order, turn);
    if (turn.has_journal()) learn_from_completion(order, turn);
  }
  turn.send(Address::desk(), Closed{order.number, !order.is_complete()});
  book_.close(order);
}

void Coordinator::learn_from_completion(const BookedOrder& order, Turn& turn) {
  constexpr double kRate = 0.1;
  const Duration work = order.spec->product->critical_work();
  if (work > Duration())
    flow_factor_ += kRate * ((order.last_end - order.spec->arrival) / work - flow_factor_);
  Learned learned{{{"stretch", flow_factor_}}};
  for (const auto& [product, total] : lateness_) {
    learned.parameters.push_back({"lateness sum", total.sum, product});
    learned.parameters.push_back({"lateness count", total.orders, product});
  }
  due_date_quoter_.list(learned.parameters);
  rule_->list(learned.parameters);
  if (projector_) projector_->list(learned.parameters);
  turn.store_lazily(std::move(learned));
}

void Coordinator::report_lateness(const BookedOrder& order, Turn& turn) {
  const ProductId product = order.spec->product->id;
  LatenessTotal& total = lateness_[product];
  total.sum += (order.last_end - order.spec->due).real();
  total.orders += 1;
  const Lateness lateness{product, Duration::nearest(total.sum / total.orders)};
  for (const StageId stage : order.stages()) turn.send(Address::of(stage), lateness);
}

}  // namespace takt
