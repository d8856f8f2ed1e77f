#include "chaos/sim_planner.h"

#include <algorithm>
#include <utility>

namespace takt {
namespace {

using MachineAction = ChangeMachine::Action;

/// In link time.
constexpr Duration kPlannerRepeatsAfter = kMillisecond * 300;
constexpr int kTriesPerChange = 5;

}  // namespace

void SimPlanner::change(Fault kind, Time until) {
  if (!std::exchange(is_watching_, true)) resume_what_is_due();
  const Duration scale = (until - around_.timeline->now()).scaled(around_.clock_mapping.speed);
  const NameTable<MachineId>& machines = around_.scenario->names.machines;
  const MachineId machine(random_.integer(0, static_cast<int>(machines.size()) - 1));
  if (kind == Fault::drain) {
    drained_until_[machine] = until;
    ask(ChangeMachine{machines[machine], MachineAction::drain});
  } else if (kind == Fault::maintenance) {
    change_maintenance(machine, scale);
  }

  std::vector<OrderTerms> open;
  around_.coordinator_disk->each<OrderTerms>(
      [&](const OrderTerms& terms) { open.push_back(terms); });
  if (open.empty()) return;
  const auto& [number, order] = open[random_.integer(0, static_cast<int>(open.size()) - 1)];
  if (kind == Fault::order_pause) {
    paused_until_[number] = until;
    ask(PauseOrder{order->id});
  } else if (kind == Fault::amend) {
    amend(*order, scale);
  }
  look_up(*order, scale);
}

void SimPlanner::amend(const Order& order, Duration scale) {
  AmendOrder amendment{order.id};
  const Quantity placed =
      placed_quantities_.try_emplace(order.id, order.terms.quantity).first->second;
  if (random_.chance(0.6)) {
    const double drawn = random_.between(0, placed.real() * kMaxGrowth);
    amendment.quantity = placed.is_whole() ? Quantity(1 + static_cast<std::int64_t>(drawn))
                                           : Quantity::nearest(std::max(drawn, placed.real() / 2));
  }
  if (random_.chance(0.4)) {
    amendment.due = random_.chance(0.1)
                        ? kNever
                        : std::max(shop_time() + scale.scaled(random_.between(-1, 3)), Time());
  } else if (random_.chance(0.2)) {
    amendment.due_in = scale;
  }
  for (std::optional<double>& cost : amendment.costs) {
    if (random_.chance(0.2)) cost = random_.integer(0, 4);
  }
  ask(std::move(amendment));
}

/// A maintenance ends by itself, unless a later change ends it sooner.
void SimPlanner::change_maintenance(MachineId machine, Duration scale) {
  const std::string& name = around_.scenario->names.machines[machine];
  const Time from = shop_time() + scale.scaled(random_.between(0, 1));
  const Interval window{from, from + scale};
  ask(ChangeMachine{name, MachineAction::plan_maintenance, window});
  if (!random_.chance(0.3)) return;
  const ChangeMachine end{
      name, random_.chance(0.5) ? MachineAction::cancel_maintenance : MachineAction::resume,
      window};
  const Duration wait = scale.scaled(random_.between(0, 2) / around_.clock_mapping.speed);
  around_.timeline->after(wait, [this, end] { ask(end); });
}

void SimPlanner::look_up(const Order& order, Duration scale) {
  const Time now = shop_time();
  const int choice = random_.integer(0, 9);
  if (choice == 0) ask(ShowOrder{order.id});
  if (choice == 1) ask(AskTimeline{{std::max(now - scale, Time()), now + scale}});
  if (choice == 2) ask(ListEvents{.order_id = order.id});
  if (choice == 3) ask(AskSnapshot());
  if (choice == 4 && order.product->id)
    ask(QuoteOrder{{.product = around_.scenario->product_name(*order.product), .due_in = scale}});
}

void SimPlanner::resume_what_is_due() {
  const Time now = around_.timeline->now();
  const SimDisk& disk = *around_.coordinator_disk;
  const auto resume = [&](RequestBody body) {
    send({next_token_++, std::make_shared<RequestBody>(std::move(body))}, 1);
  };
  std::set<OrderNumber> due;
  disk.each<OrderState>([&](const OrderState& state) {
    if (state.paused && paused_until_[state.number] <= now) due.insert(state.number);
  });
  disk.each<OrderTerms>([&](const OrderTerms& terms) {
    if (due.contains(terms.number)) resume(PauseOrder{terms.order->id, false});
  });
  disk.each<MachineUse>([&](const MachineUse& use) {
    if (use.drained_since && drained_until_[use.machine] <= now)
      resume(ChangeMachine{around_.scenario->names.machines[use.machine], MachineAction::resume});
  });
  around_.timeline->after(kPlannerRepeatsAfter, [this] { resume_what_is_due(); });
}

void SimPlanner::stop() {
  unanswered_.clear();
  paused_until_.clear();
  drained_until_.clear();
}

void SimPlanner::on_reply(const Reply& reply) {
  if (!reply.answer->try_later) unanswered_.erase(reply.token);
}

void SimPlanner::ask(RequestBody body) {
  unanswered_.insert(next_token_);
  send({next_token_++, std::make_shared<RequestBody>(std::move(body))}, kTriesPerChange);
}

void SimPlanner::send(const Request& request, int tries) {
  around_.network->send({Address::desk(), Address::coordinator(), request});
  if (tries == 1) return;
  around_.timeline->after(kPlannerRepeatsAfter, [this, request, tries] {
    if (unanswered_.contains(request.token)) send(request, tries - 1);
  });
}

}  // namespace takt
