// The part of the coordinator that sends jobs to the floor, books their load, and closes orders
// when their jobs are back.

#include <algorithm>
#include <utility>

#include "coordinator/coordinator.h"
#include "shop/check.h"

namespace takt {

void Coordinator::release_job(JobPtr job, FixedRoute route, bool urgent, Turn& turn) {
  BookedOrder& order = *book_.find_open(job->id.order);
  TAKT_CHECK(order.releases[job->id.part] == kNever, "a job is released once");
  quiet_until_ = {};
  const PartIndex joins = job->part->joins;
  job->fix_route(std::move(route));
  if (projector_) projector_->tracker().note_release(job->id, job->plan, turn.now());
  rule_->on_release(*job);
  if (counts_work_) book_job(*job, urgent, turn);
  ++order.on_floor;
  order.note_release(job->id.part, turn.now());
  note_change(order);
  const Address stage = job->destination();
  turn.hand_over(stage, std::move(job));

  if (joins == kNoPart || order.parts_released[joins] < order.spec->product->parts[joins].awaited) {
    return;
  }
  release_job(make_job(order, joins), turn);
}

void Coordinator::release_job(JobPtr job, Turn& turn) {
  std::vector<Sequence> sequences;
  FixedRoute route = release_router_.best(*job, sequences).value();
  release_job(std::move(job), std::move(route), false, turn);
}

void Coordinator::book_job(const Job& job, bool urgent, Turn& turn) {
  const Booking& booking = floor_view_.book(job, urgent);
  if (turn.has_journal()) turn.store(booking);
}

void Coordinator::clear_booking(JobId id, Turn& turn) {
  quiet_until_ = {};
  if (floor_view_.clear(id) && turn.has_journal()) turn.erase(key_of(Booking{id}));
}

void Coordinator::reconcile_bookings(Turn& turn) {
  std::set<OrderNumber> booked;
  for (const JobId id : floor_view_.booked_jobs()) {
    if (counts_work_ && book_.find_open(id.order) != nullptr) {
      booked.insert(id.order);
    } else {
      clear_booking(id, turn);
    }
  }
  if (!counts_work_) return;
  for (const OrderNumber number : book_.numbers()) {
    const BookedOrder& order = *book_.find(number);
    // If an order still has a job in the pool, its other jobs may be finished parts that wait for
    // it. To count them could keep that job in the pool for ever.
    if (order.on_floor == 0 || order.has_pooled_jobs() || booked.contains(number)) continue;
    for (PartIndex part = 0; part < order.releases.size(); ++part) {
      if (!order.spec->product->parts[part].is_job()) continue;
      // Its real route is not known, so its load is that of the route that it would get now.
      const JobPtr job = make_job(order, part);
      std::vector<Sequence> sequences;
      job->fix_route(release_router_.best(*job, sequences).value());
      book_job(*job, false, turn);
    }
  }
}

void Coordinator::close_if_done(const BookedOrder& order, Turn& turn) {
  if (!order.is_closed()) return;
  if (order.cancelled || order.revision > 0) {
    for (const StageId stage : order.stages()) turn.send(Address::of(stage), Forget{order.number});
  }
  const auto completion = order.is_complete() ? std::optional(order.last_end) : std::nullopt;
  // Under other settings, a stage may not have reported that a part had finished.
  for (PartIndex part = 0; counts_work_ && part < order.releases.size(); ++part)
    clear_booking({order.number, part}, turn);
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
