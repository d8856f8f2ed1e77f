// The part of the coordinator that gives forecasts and promises.

#include <algorithm>
#include <ranges>
#include <utility>

#include "coordinator/coordinator.h"

namespace takt {

void Coordinator::make_promise(BookedOrder& order, Turn& turn) {
  const Time now = turn.now();
  if (projector_) {
    // This promise is used only if the coordinator crashes before `finalize_promise`.
    if (turn.has_journal())
      order.promise = projector_->quote(order, expected_release(order, now), now, false);
    awaiting_promise_.insert(order.number);
    schedule_projection(turn);
    return;
  }
  const Duration least = least_flow_time(*order.spec, now);
  order.promise = due_date_quoter_.promise(order.number, *order.spec, now, least);
  turn.send(Address::desk(), Promised{order.number, *order.promise});
  // A stage's own forecast mostly ignores the shifts and the transport downstream.
  if (routing_traits_.aims_at_due && least > Duration())
    turn.send(Address::desk(), Outlook{{order.number}, least});
}

void Coordinator::finalize_promise(OrderNumber number, Turn& turn) {
  BookedOrder* order = book_.find_open(number);
  if (awaiting_promise_.erase(number) == 0 || order == nullptr) return;
  const Promise promise =
      projector_->quote(*order, expected_release(*order, turn.now()), turn.now(), true);
  order->promise = promise;
  order->forecast = order->forecast.value_or(promise.date);
  note_change(*order);
  if (is_live_) return;
  turn.send(Address::desk(), Promised{number, promise});
  turn.send(Address::desk(), Outlook{{number}, promise.date - turn.now()});
}

void Coordinator::schedule_projection(Turn& turn) {
  if (!projector_ || projector_->is_running() || projection_is_scheduled_) return;
  if (awaiting_promise_.empty() && !projector_->is_due(release_traits_.projects && !pool_.empty()))
    return;
  projection_is_scheduled_ = true;
  turn.wake_at(turn.now(), {Wake::Reason::release, kProjectionToken});
}

void Coordinator::project(Turn& turn) {
  projection_is_scheduled_ = false;
  if (!projector_ || projector_->is_running()) return;
  if (!projector_->is_due(release_traits_.projects && !pool_.empty())) {
    while (!awaiting_promise_.empty()) finalize_promise(*awaiting_promise_.begin(), turn);
    return;
  }
  const Time now = turn.now();
  BackgroundTask task = projector_->start(now, expected_releases(now));
  if (const std::optional<Message> result = turn.delegate(std::move(task)))
    on(turn.self(), std::get<Projected>(*result), turn);
}

void Coordinator::on(Address /*from*/, const Projected& projected, Turn& turn) {
  if (!projector_) return;
  projector_->on_projection(projected);
  if (rule_->on_projection(projected, turn.now())) {
    projector_->request_repeat();
    project(turn);
    if (projector_->is_running()) return;
  }
  for (const OrderNumber number : std::set(awaiting_promise_)) {
    if (projector_->has_seen(number)) finalize_promise(number, turn);
  }
  schedule_projection(turn);
  if (release_traits_.projects) notify_change(turn);
}

void Coordinator::on(Address from, const Report& report, Turn& turn) {
  if (!projector_) return;
  projector_->on_report(from, report, turn.now());
  schedule_projection(turn);
}

ShopState Coordinator::state(Time now) const {
  return projector_->tracker().state(now, expected_releases(now));
}

std::vector<ShopState::JobState> Coordinator::jobs_of(const std::shared_ptr<const Order>& spec,
                                                      Time now) {
  const BookedOrder order = BookedOrder::of(book_.size(), spec);
  // The rule is shown the order only for a moment. A planner would start to plan for it.
  if (!follows_plan_) rule_->on_order(order);
  std::vector<ShopState::JobState> jobs;
  for (PartIndex part = 0; part < order.releases.size(); ++part) {
    if (!spec->product->parts[part].is_job()) continue;
    JobPtr job = make_job(order, part);
    const Time release = expected_release(*job, *spec, now);
    jobs.push_back({std::move(job), release});
  }
  if (!follows_plan_) rule_->on_close(order.number, std::nullopt);
  return jobs;
}

Promise Coordinator::estimate(const std::shared_ptr<const Order>& spec, Time now) {
  if (projector_) return projector_->quote(BookedOrder::of(book_.size(), spec), now, now, false);
  const Promise promise =
      due_date_quoter_.promise(book_.size(), *spec, now, least_flow_time(*spec, now));
  due_date_quoter_.close(book_.size(), std::nullopt);
  return promise;
}

Time Coordinator::earliest_end(const Order& spec, Time now) const {
  return route_times_ ? route_times_->earliest_end(spec, now) : now + spec.product->critical_work();
}

Duration Coordinator::least_flow_time(const Order& spec, Time now) const {
  if (!route_times_ || route_times_->is_continuous()) return {};
  return route_times_->earliest_end(spec, now) - now;
}

Duration Coordinator::min_lead_time(const Job& job, const Order& spec) const {
  const Duration learned = Duration::nearest(due_date_quoter_.window_of(*job.part).min_lead_time);
  if (!route_times_ || route_times_->is_continuous() || !routing_traits_.feeds_back_windows ||
      !job.has_due_date())
    return learned;
  return std::max(learned, job.due - route_times_->latest_start(spec, job.due));
}

Time Coordinator::expected_release(const Job& job, const Order& spec, Time now) const {
  if (const std::optional<Time> fixed = fixed_release(spec)) return std::max(now, *fixed);
  if (rule_->waits_for_planned_release() && job.has_due_date())
    return std::max(now, pool_.planned_release(spec));
  return std::max(now, rule_->release_time(job, min_lead_time(job, spec)));
}

std::function<Time(const Job&)> Coordinator::expected_releases(Time now) const {
  return [this, now](const Job& job) {
    return expected_release(job, *book_.find(job.id.order)->spec, now);
  };
}

Time Coordinator::expected_release(const BookedOrder& order, Time now) const {
  if (order.status() != OrderStatus::pool) return now;
  const std::vector<Part>& parts = order.spec->product->parts;
  const auto last = static_cast<PartIndex>(
      parts.rend() - std::ranges::find_if(parts.rbegin(), parts.rend(), &Part::is_job) - 1);
  return expected_release(Job(order.number, *order.spec, last), *order.spec, now);
}

Time Coordinator::forecast(const BookedOrder& order, Time now) const {
  const Order& spec = *order.spec;
  const Duration work = spec.product->critical_work();
  const Duration usual =
      Duration::nearest(std::min(work.real() * flow_factor_, kLongestTime.real()));
  Time date = order.forecast.value_or(spec.arrival + usual);
  if (!order.outlooks.empty()) date = std::ranges::max(order.outlooks | std::views::values);
  if (order.is_closed()) return date;

  const std::optional<Time> planned = rule_->planned_end(order.number);
  if (!planned && projector_ && !order.cancelled)
    return projector_->forecast(order, expected_release(order, now), now);
  date = std::max(planned.value_or(date), now);
  return order.status() == OrderStatus::pool ? std::max(date, expected_release(order, now) + work)
                                             : date;
}

}  // namespace takt
