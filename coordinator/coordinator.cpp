#include "coordinator/coordinator.h"

#include <algorithm>
#include <utility>

#include "agents/dispatch/dispatch_rule.h"
#include "agents/routing/routing_rule.h"

namespace takt {

bool coordinator_counts_work(const Policy& policy) {
  return release_traits(policy.release).counts_work || routing_traits(policy.routing).needs_loads;
}

class Coordinator::RuleContext final : public ReleaseContext {
 public:
  RuleContext(Coordinator& coordinator, Turn& turn) : coordinator_(&coordinator), turn_(&turn) {}

  Turn& turn() const override { return *turn_; }
  Pool& pool() override { return coordinator_->pool_; }
  const FloorView& floor() const override { return coordinator_->floor_view_; }

  Duration min_lead_time(const Job& job) const override {
    return coordinator_->min_lead_time(job, *coordinator_->book_.find(job.id.order)->spec);
  }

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

  bool routes_depend_on_load() const override { return coordinator_->routing_traits_.needs_loads; }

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
      follows_plan_(follows_plan(settings.rules.policy)),
      is_live_(settings.rules.agents_may_die()),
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
  if (std::exchange(reviews_are_paused_, false)) request_review(turn);
  std::visit(
      [&](auto& body) {
        if constexpr (requires { this->on(from, body, turn); }) this->on(from, body, turn);
      },
      message);
  store_changes(turn);
}

void Coordinator::note_change(const BookedOrder& order) {
  if (is_live_) changed_.insert(order.number);
}

void Coordinator::store_changes(Turn& turn) {
  if (changed_.empty()) return;
  for (const OrderNumber number : std::exchange(changed_, {}))
    turn.store(static_cast<const OrderState&>(*book_.find(number)));
}

void Coordinator::recall(const Fact& fact) {
  if (const auto* terms = std::get_if<OrderTerms>(&fact)) {
    book_.recall(*terms);
  } else if (const auto* state = std::get_if<OrderState>(&fact)) {
    book_.recall(*state);
    const BookedOrder& order = *book_.find(state->number);
    if (order.cancelled || order.is_closed()) return;
    track(order);
    if (!order.paused) add_to_pool(order);
  } else if (const auto* totals = std::get_if<ArchiveTotals>(&fact)) {
    book_.recall(*totals);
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
  track(order);
  add_to_pool(order);
  make_promise(order, turn);
  if (turn.has_journal()) turn.store(OrderTerms{order.number, order.spec});
  note_change(order);
  if (const std::optional<Time> release = fixed_release(*order.spec)) {
    // Running operations get back on their machines before any other job is routed.
    const std::vector<Part>& parts = order.spec->product->parts;
    for (PartIndex part = 0; part < parts.size(); ++part) {
      if (!order.is_in_pool(part) || !parts[part].operations.front().is_underway) continue;
      turn.send(Address::desk(), Released{{order.number, part}});
      release_job(make_job(order, part), turn);
    }
    turn.wake_at(std::max(*release, turn.now()), {Wake::Reason::release, kFixedReleaseToken});
  }
  notify_change(turn);
}

void Coordinator::track(const BookedOrder& order) {
  if (!fits_settings(*order.spec)) return;
  const std::vector<Part>& parts = order.spec->product->parts;
  for (PartIndex index = 0; projector_ && index < parts.size(); ++index) {
    if (parts[index].is_job()) projector_->add(make_job(order, index), order.releases[index]);
  }
}

void Coordinator::add_to_pool(const BookedOrder& order) {
  if (const std::optional<Time> release = fixed_release(*order.spec)) {
    if (order.has_pooled_jobs()) fixed_releases_.emplace(*release, order.number);
    return;
  }
  for (PartIndex index = 0; index < order.releases.size(); ++index) {
    if (order.is_in_pool(index)) pool_.add(make_job(order, index));
  }
  rule_->on_order(order);
}

void Coordinator::take_from_pool(const BookedOrder& order, Turn& turn) {
  if (const std::optional<Time> release = fixed_release(*order.spec))
    fixed_releases_.erase({*release, order.number});
  pool_.discard(order.number, *order.spec);
  RuleContext context(*this, turn);
  rule_->on_cancel(order.number, context);
}

void Coordinator::release_fixed(Turn& turn) {
  while (!fixed_releases_.empty() && fixed_releases_.begin()->first <= turn.now()) {
    const BookedOrder& order =
        *book_.find(fixed_releases_.extract(fixed_releases_.begin()).value().second);
    for (PartIndex part = 0; part < order.releases.size(); ++part) {
      if (!order.is_in_pool(part)) continue;
      turn.send(Address::desk(), Released{{order.number, part}});
      release_job(make_job(order, part), turn);
    }
  }
  if (!fixed_releases_.empty() &&
      std::exchange(fixed_release_alarm_, fixed_releases_.begin()->first) !=
          fixed_releases_.begin()->first)
    turn.wake_at(fixed_release_alarm_, {Wake::Reason::release, kFixedReleaseToken});
}

JobPtr Coordinator::make_job(const BookedOrder& order, PartIndex part) const {
  auto job = std::make_unique<Job>(order.number, *order.spec, part);
  job->revision = order.revision;
  job->paused = order.paused;
  if (!needs_latest_ends_ || !route_times_ || !job->has_due_date()) return job;
  if (job->part->joins != kNoPart && order.latest_starts.empty())
    order.latest_starts = route_times_->latest_starts(*order.spec, job->due);
  job->latest_ends = route_times_->latest_ends(*order.spec, part, order.latest_starts);
  return job;
}

void Coordinator::cancel(OrderNumber number, bool scrapped, Turn& turn) {
  BookedOrder* order = book_.find_open(number);
  if (order == nullptr || order->cancelled) return;
  order->cancelled = turn.now();
  order->scrapped = scrapped;
  finalize_promise(number, turn);
  if (projector_) projector_->close(number, std::nullopt);
  note_change(*order);
  for (const StageId stage : order->stages()) turn.send(Address::of(stage), Cancel{number});
  take_from_pool(*order, turn);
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
  note_change(*order);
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
  if (projector_) projector_->on_contact(contact, turn.now());
  if (contact.change == Contact::Change::silent) {
    silent_.insert(contact.peer);
  } else {
    silent_.erase(contact.peer);
  }
  pass_contact(contact, turn);
  if (out_of_use_.contains(contact.peer)) pass_contact({contact.peer}, turn);
}

void Coordinator::pass_contact(const Contact& contact, Turn& turn) {
  floor_view_.on_contact(contact);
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
    reconcile_bookings(turn);
    release_fixed(turn);
    schedule_projection(turn);
    notify_change(turn);
  } else if (wake.reason == Wake::Reason::link && projector_) {
    projector_->on_heartbeat(turn.now());
    schedule_projection(turn);
  } else if (wake.reason == Wake::Reason::release && wake.token == kProjectionToken) {
    project(turn);
  } else if (wake.reason == Wake::Reason::release && wake.token == kFixedReleaseToken) {
    release_fixed(turn);
  } else if (wake.reason == Wake::Reason::pull) {
    pull_alarm_.on_fired();
    rule_->pull(context);
  } else if (wake.reason == Wake::Reason::event) {
    rule_->on_timer(context);
  } else if (wake.reason == Wake::Reason::release) {
    review_is_scheduled_ = false;
    if (rule_->period()) {
      review_periodically(turn);
    } else {
      rule_->review(context);
    }
  }
}

void Coordinator::review_periodically(Turn& turn) {
  constexpr int kIdleReviewsBeforePause = 100;
  RuleContext context(*this, turn);
  if (turn.now() < quiet_until_) {
    idle_reviews_ = std::min(idle_reviews_ + 1, kIdleReviewsBeforePause);
  } else {
    const std::size_t before = pool_.size();
    rule_->review(context);
    if (pool_.size() == before) quiet_until_ = rule_->quiet_until(context);
    idle_reviews_ = 0;
  }
  earliest_review_ = turn.now() + Duration(1);
  reviews_are_paused_ = idle_reviews_ == kIdleReviewsBeforePause;
  if (!reviews_are_paused_) {
    request_review(turn);
  } else if (quiet_until_ != kNever) {
    context.set_timer(quiet_until_);
  }
}

/// The alarms that are set may now be far away, or may have fired too soon, so all are set again.
void Coordinator::on(Address /*from*/, const ClockStep& step, Turn& turn) {
  review_is_scheduled_ = false;
  earliest_review_ = rule_timer_at_ = {};
  fixed_release_alarm_ = kNever;
  rule_->on_clock_step(step.by);
  if (projector_) projector_->on_clock_step(step.by);
  release_fixed(turn);
  schedule_projection(turn);
  notify_change(turn);
}

void Coordinator::notify_change(Turn& turn) {
  quiet_until_ = {};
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

}  // namespace takt
