#include "coordinator/coordinator_service.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include "shop/limits.h"
#include "shop/text.h"

namespace takt {
namespace {

InputError refusal(const std::string& reason) {
  return {{}, reason};
}

/// Refuses a product that needs a stage or a machine that the shop lacks, as it could never finish.
void check_against_plant(const Product& product, const Directory& directory) {
  for (const Part& part : product.parts) {
    for (const Operation& operation : part.operations) {
      const auto stage =
          std::ranges::find(directory.stages, operation.stage, &Directory::StageMachines::id);
      const auto serves = [&](const MachineTime& option) {
        return std::ranges::count(stage->machines, option.machine) > 0;
      };
      if (stage != directory.stages.end() && std::ranges::all_of(operation.times, serves)) continue;
      throw refusal(
          fmt::format("operation {} names a stage, or a machine of it, that the shop lacks",
                      quote(part.path + operation.name)));
    }
  }
}

void check_terms(const Terms& terms) {
  if (terms.quantity < 1 || terms.quantity > kMaxNumber) {
    throw refusal(fmt::format("the quantity must be from 1 to {}", kMaxNumber));
  }
  for (const CostField& cost : kCostFields) {
    if (terms.*cost.value >= 0 && terms.*cost.value <= kMaxNumber) continue;
    throw refusal(fmt::format("a cost must be from 0 to {}", kMaxNumber));
  }
}

}  // namespace

CoordinatorService::CoordinatorService(const CoordinatorSettings& settings)
    : directory_(settings.directory),
      seed_(settings.rules.seed),
      coordinator_(settings),
      reply_timeout_(coordinator_.projects() ? settings.rules.link.value().silence / 2
                                             : settings.rules.link.value().resend),
      membership_(directory_) {}

void CoordinatorService::recall(const Fact& fact) {
  if (const auto* fencing = std::get_if<Fencing>(&fact)) membership_.recall(*fencing);
  if (const auto* last = std::get_if<Identity>(&fact)) {
    membership_.on_contact({Address::coordinator(), Contact::Change::restarted, last->boot + 1});
  }
  coordinator_.recall(fact);
}

void CoordinatorService::handle(Address from, Message& message, Turn& turn) {
  auto* handover = std::get_if<Handover>(&message);
  const auto* wake = std::get_if<Wake>(&message);
  if (const auto* request = std::get_if<Request>(&message)) {
    serve(*request, turn);
  } else if (handover != nullptr && handover->job->doubted_at) {
    const Leg leg = handover->job->leg();
    doubts_[leg] = std::move(handover->job);
  } else if (wake != nullptr && wake->reason == Wake::Reason::patience) {
    if (const PendingReply* reply = replies_.find(wake->token)) {
      send_reply(*reply, turn);
      replies_.close(wake->token);
    }
  } else if (const auto* beat = std::get_if<Beat>(&message)) {
    membership_.on_beat(from, *beat);
  } else if (const auto* fenced = std::get_if<Fenced>(&message)) {
    membership_.on_fenced(*fenced, turn);
  } else if (from.is_agent()) {
    // Only agents get here. The desk must send a `Request`, so that its orders are validated.
    if (const auto* contact = std::get_if<Contact>(&message)) membership_.on_contact(*contact);
    coordinator_.handle(from, message, turn);
  }
  if (coordinator_.projects()) send_ready_replies(turn);
  drop_cancelled_doubts(turn);
}

void CoordinatorService::serve(const Request& request, Turn& turn) {
  const OrderNumber orders_before = coordinator_.book().size();
  Answer result;
  try {
    result = std::visit([&](const auto& body) { return answer(body, turn); }, *request.body);
  } catch (const InputError& error) {
    result.refusal = error.what();
  }
  if (coordinator_.book().size() > orders_before) {
    const std::uint64_t slot = replies_.open();
    replies_[slot] = {request.token, orders_before};
    turn.wake_at(turn.link_now() + reply_timeout_, {Wake::Reason::patience, slot});
    return;
  }
  result.now = turn.now();
  turn.send(Address::desk(), Reply{request.token, std::make_shared<Answer>(std::move(result))});
}

void CoordinatorService::send_reply(const PendingReply& reply, Turn& turn) {
  coordinator_.finalize_promise(reply.order, turn);
  const OrderEntry entry = entry_of(*coordinator_.book().find(reply.order), turn.now());
  turn.send(
      Address::desk(),
      Reply{reply.token, std::make_shared<Answer>(Answer{.now = turn.now(), .orders = {entry}})});
}

void CoordinatorService::send_ready_replies(Turn& turn) {
  replies_.close_each([&](const PendingReply& reply) {
    if (coordinator_.awaits_projection(reply.order)) return false;
    send_reply(reply, turn);
    return true;
  });
}

Answer CoordinatorService::repeat_answer(const BookedOrder& order, Turn& turn) {
  coordinator_.finalize_promise(order.number, turn);
  return {.repeated = true, .orders = {entry_of(order, turn.now())}};
}

Answer CoordinatorService::answer(const PlaceOrder& place, Turn& turn) {
  const Order& order = *place.order;
  if (const BookedOrder* known = coordinator_.book().find(order.id)) {
    return repeat_answer(*known, turn);
  }
  if (!is_name(order.id)) {
    throw refusal(fmt::format("an order's id is 1 to {} bytes of printable text", kLongestName));
  }
  check_against_plant(*order.product, *directory_);
  if (coordinator_.book().counts().open >= kMaxOpenOrders) {
    return {fmt::format("the shop has reached its limit of {} open orders", kMaxOpenOrders), true};
  }
  coordinator_.accept(place.order, turn);
  return {};
}

Answer CoordinatorService::answer(const AddOrder& add, Turn& turn) {
  if (coordinator_.book().find(add.id) != nullptr) {
    return repeat_answer(order_named(add.id), turn);
  }
  check_terms(add.terms);
  const Order order{add.id, row_named(directory_->products, add.product, {}, "product").product,
                    turn.now(), add.due_in ? turn.now() + *add.due_in : add.due, add.terms};
  const auto drawn = std::make_shared<Order>(order);
  drawn->draw_times(seed_);
  return answer(PlaceOrder{drawn}, turn);
}

Answer CoordinatorService::answer(const CancelOrder& cancel, Turn& turn) {
  const BookedOrder& order = order_named(cancel.id);
  coordinator_.cancel(order.number, false, turn);
  return {.orders = {entry_of(order, turn.now())}};
}

Answer CoordinatorService::answer(const ListOrders& list, Turn& turn) {
  Answer page;
  const auto add = [&](const BookedOrder& order) {
    page.orders.push_back(entry_of(order, turn.now()));
    if (list.with_terms) page.orders.back().terms = order.spec;
  };
  if (!list.id.empty()) {
    add(order_named(list.id));
    return page;
  }
  const OrderBook& book = coordinator_.book();
  for (OrderNumber number = list.from; number < book.size() && !page.more; ++number) {
    const BookedOrder& order = *book.find(number);
    if (list.open_only && order.is_closed()) continue;
    if (page.orders.size() < kOrdersPerPage) {
      add(order);
    } else {
      page.more = number;
    }
  }
  return page;
}

Answer CoordinatorService::answer(const AskStatus& /*ask*/, Turn& /*turn*/) {
  ShopStatus status{coordinator_.book().counts(),
                    static_cast<std::int64_t>(coordinator_.pooled_jobs()),
                    membership_.list_agents()};
  for (AgentEntry& agent : status.agents) {
    const BookedOrder* order =
        agent.beat.order ? coordinator_.book().find(*agent.beat.order) : nullptr;
    if (order != nullptr) agent.order_id = order->spec->id;
  }
  for (const auto& [leg, job] : doubts_) {
    status.doubts.push_back(
        {leg, job->order_id, job->part->full_name(job->operation), job->doubted_at, job->attempt});
  }
  return {.status = std::move(status)};
}

Answer CoordinatorService::answer(const FenceMachine& fence, Turn& turn) {
  membership_.fence(row_named(directory_->machines, fence.machine, {}, "machine").id, fence.epoch,
                    turn);
  return answer(AskStatus(), turn);
}

Answer CoordinatorService::answer(const Decide& decide, Turn& turn) {
  auto doubt = doubts_.extract(decide.leg);
  if (!doubt) {
    Answer status = answer(AskStatus(), turn);
    status.repeated = true;
    return status;
  }
  JobPtr job = std::move(doubt.mapped());
  const MachineId machine = std::exchange(job->doubted_at, {});
  job->rework.reset();
  job->must_stay = false;
  job->returned = decide.verdict != Verdict::done;
  if (decide.verdict == Verdict::retry) ++job->attempt;
  if (decide.verdict == Verdict::done) job->finish_operation(machine, turn.now());
  if (decide.verdict == Verdict::scrap) coordinator_.cancel(job->id.order, true, turn);
  const Address next = decide.verdict == Verdict::scrap ? turn.self() : job->destination();
  turn.hand_over(next, std::move(job));
  drop_cancelled_doubts(turn);
  return answer(AskStatus(), turn);
}

const BookedOrder& CoordinatorService::order_named(const std::string& id) const {
  if (const BookedOrder* order = coordinator_.book().find(id)) return *order;
  throw refusal("there is no order " + quote(id));
}

OrderEntry CoordinatorService::entry_of(const BookedOrder& order, Time now) const {
  const Order& spec = *order.spec;
  OrderEntry entry{order.number,        spec.id,        spec.product->id,
                   spec.terms.quantity, spec.arrival,   spec.due,
                   order.status(),      order.releases, coordinator_.forecast(order, now),
                   order.forecast};
  entry.promise = order.promise;
  if (order.is_closed()) entry.end = order.is_complete() ? order.last_end : order.cancelled;
  return entry;
}

void CoordinatorService::drop_cancelled_doubts(Turn& turn) {
  for (auto doubt = doubts_.begin(); doubt != doubts_.end();) {
    const BookedOrder* order = coordinator_.book().find(doubt->first.job.order);
    if (order != nullptr && !order->cancelled) {
      ++doubt;
      continue;
    }
    doubt->second->doubted_at = {};
    turn.hand_over(turn.self(), std::move(doubt->second));
    doubt = doubts_.erase(doubt);
  }
}

}  // namespace takt
