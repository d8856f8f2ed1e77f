#include "coordinator/coordinator.h"

#include <algorithm>
#include <utility>

#include "agents/routing/routing_rule.h"

namespace takt {

bool coordinator_counts_work(const Policy& policy) {
  return release_traits(policy.release).counts_work || routing_traits(policy.routing).needs_loads;
}

class Coordinator::Review final : public Gate {
 public:
  Review(Coordinator& coordinator, Turn& turn) : coordinator_(&coordinator), turn_(&turn) {}

  Time now() const override { return turn_->now(); }
  Pool& pool() override { return coordinator_->pool_; }
  const FloorView& floor() const override { return coordinator_->floor_; }

  std::optional<Plan> best_plan(Entry entry, const RouteDemands& demands) override {
    return coordinator_->fixer_.best(*entry->second.job, entry->second.sequences, demands);
  }

  void release(Entry entry, Plan plan) override {
    const bool urgent = entry->first.planned_release <= now();
    turn_->send(Address::desk(), Released{entry->first.order, entry->first.part});
    coordinator_->send_out(pool().take(entry), std::move(plan), urgent, *turn_);
  }

 private:
  Coordinator* coordinator_;
  Turn* turn_;
};

Coordinator::Coordinator(const CoordinatorSettings& settings)
    : rule_(make_release_rule(settings)),
      pulls_(release_traits(settings.rules.policy.release).pulls),
      counts_work_(coordinator_counts_work(settings.rules.policy)),
      reports_lateness_(routing_traits(settings.rules.policy.routing).needs_lateness),
      pool_(rule_->allowance()),
      floor_(settings.machines),
      fixer_(settings.rules, floor_) {}

void Coordinator::handle(Address from, Message& message, Turn& turn) {
  std::visit(
      [&](auto& body) {
        if constexpr (requires { this->on(from, body, turn); }) this->on(from, body, turn);
      },
      message);
}

void Coordinator::on(Address /*from*/, PlaceOrder& place, Turn& turn) {
  const OpenOrder& order = book_.accept(std::move(place.order));
  const std::vector<Part>& parts = order.terms->product->parts;
  for (PartIndex index = 0; index < parts.size(); ++index) {
    if (parts[index].is_job() && parts[index].awaited == 0) {
      pool_.add(std::make_unique<Job>(order.number, *order.terms, index));
    }
  }
  plan_review(turn);
}

void Coordinator::on(Address /*from*/, const CancelOrder& cancel, Turn& turn) {
  OpenOrder* order = book_.find(cancel.id);
  if (order == nullptr || order->cancelled) return;
  order->cancelled = turn.now();
  pool_.discard(order->number, *order->terms);
  for (const StageId stage : order->stages()) turn.send(Address::of(stage), Cancel{order->number});
  close_if_over(*order, turn);
}

void Coordinator::on(Address /*from*/, const Handover& handover, Turn& turn) {
  const Job& job = *handover.job;
  OpenOrder* order = book_.find(job.order);
  if (order == nullptr) return;
  floor_.clear(job.order, job.part_index);
  order->take_back(job);
  close_if_over(*order, turn);
  plan_review(turn);
}

void Coordinator::on(Address /*from*/, const Progress& progress, Turn& turn) {
  floor_.hear(progress);
  plan_review(turn);
}

void Coordinator::on(Address from, Status& status, Turn& turn) {
  floor_.hear(from.machine(), std::move(status.status));
  plan_review(turn);
}

void Coordinator::on(Address /*from*/, const Wake& wake, Turn& turn) {
  Review review(*this, turn);
  if (wake.reason == Wake::Reason::pull) {
    pull_alarm_.rang();
    rule_->pull(review);
  } else if (wake.reason == Wake::Reason::release) {
    review_is_planned_ = false;
    rule_->review(review);
    if (!rule_->period()) return;
    earliest_review_ = turn.now() + Duration(1);
    plan_review(turn);
  }
}

void Coordinator::plan_review(Turn& turn) {
  if (pool_.empty()) return;
  if (pulls_) pull_alarm_.set(turn);
  if (std::exchange(review_is_planned_, true)) return;
  Time at = turn.now();
  if (const auto period = rule_->period()) {
    const std::int64_t from = std::max(at, earliest_review_).micros();
    at = Time(*period * ((from + period->micros() - 1) / period->micros()));
  }
  turn.wake_at(at, {Wake::Reason::release});
}

void Coordinator::send_out(JobPtr job, Plan plan, bool urgent, Turn& turn) {
  OpenOrder& order = *book_.find(job->order);
  const PartIndex joins = job->part->joins;
  job->follow(std::move(plan));
  if (counts_work_) floor_.book(*job, urgent);
  ++order.on_floor;
  const Address stage = job->destination();
  turn.hand_over(stage, std::move(job));

  if (joins == kNoPart || ++order.parts_sent[joins] < order.terms->product->parts[joins].awaited)
    return;
  auto assembly = std::make_unique<Job>(order.number, *order.terms, joins);
  std::vector<Sequence> sequences;
  Plan assembly_plan = fixer_.best(*assembly, sequences).value();
  send_out(std::move(assembly), std::move(assembly_plan), false, turn);
}

void Coordinator::close_if_over(const OpenOrder& order, Turn& turn) {
  if (!order.is_over()) return;
  if (order.cancelled) {
    for (const StageId stage : order.stages()) turn.send(Address::of(stage), Forget{order.number});
  }
  if (reports_lateness_ && order.is_complete() && order.terms->due != kNever) {
    report_lateness(order, turn);
  }
  turn.send(Address::desk(), Closed{order.number, !order.is_complete()});
  book_.close(order);
}

void Coordinator::report_lateness(const OpenOrder& order, Turn& turn) {
  const ProductId product = order.terms->product->id;
  LatenessSoFar& so_far = lateness_[product];
  so_far.sum += (order.last_end - order.terms->due).real();
  so_far.orders += 1;
  const Lateness lateness{product, Duration::nearest(so_far.sum / so_far.orders)};
  for (const StageId stage : order.stages()) turn.send(Address::of(stage), lateness);
}

}  // namespace takt
