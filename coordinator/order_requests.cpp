// The part of the coordinator's service that adds, amends, pauses and cancels orders.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "coordinator/coordinator_service.h"
#include "coordinator/refusal.h"
#include "shop/limits.h"
#include "shop/text.h"

namespace takt {
namespace {

/// It leaves room for a queue and for the interval of a promise, within `kLongestTime`.
constexpr Duration kLongestOrder = kLongestTime / 4;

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
      throw Refusal(
          fmt::format("operation {} names a stage, or a machine of it, that the shop lacks",
                      quote(part.path + operation.name)));
    }
  }
}

void check_terms(const Terms& terms) {
  if (terms.quantity < kLeastQuantity || terms.quantity > kMaxNumber) {
    throw Refusal(
        fmt::format("the quantity must be from {} to {}", kLeastQuantity.text(), kMaxNumber));
  }
  for (const CostField& cost : kCostFields) {
    if (terms.*cost.value >= 0 && terms.*cost.value <= kMaxNumber) continue;
    throw Refusal(fmt::format("a cost must be from 0 to {}", kMaxNumber));
  }
}

Refusal too_long(const Order& order) {
  return Refusal(fmt::format("{} would take thousands of years; lower its quantity",
                             order.id.empty() ? "the order" : "order " + quote(order.id)));
}

Time due_in(Duration wait, Time now) {
  if (now + wait > Time(kLongestTime)) throw Refusal("the due date is thousands of years ahead");
  return now + wait;
}

/// Returns the product with each random time fixed at its mean.
std::shared_ptr<const Product> with_mean_times(const Product& product) {
  auto fixed = std::make_shared<Product>(product);
  for (Part& part : fixed->parts) {
    for (Operation& operation : part.operations) operation.draws.clear();
  }
  return fixed;
}

/// Returns the order with the amendment's terms, and lists the keys of those that differ.
Order amended(Order order, const AmendOrder& amend, Time now,
              std::vector<std::string_view>& changed) {
  const auto set = [&](std::string_view key, auto& field, const auto& value) {
    if (value && std::exchange(field, *value) != *value) changed.push_back(key);
  };
  set("due", order.due, amend.due_in ? due_in(*amend.due_in, now) : amend.due);
  set("quantity", order.terms.quantity, amend.quantity);
  for (std::size_t i = 0; i < kCostFields.size(); ++i)
    set(kCostFields.at(i).key, order.terms.*kCostFields.at(i).value, amend.costs.at(i));
  return order;
}

/// Gives `order` a product whose times fit its quantity, and not `old_quantity`.
void change_times(Order& order, Quantity old_quantity) {
  auto product = std::make_shared<Product>(*order.product);
  double work = 0;
  for (const Part& part : product->parts) {
    for (const Operation& operation : part.operations) work += operation.work_range().most.real();
  }
  if (work / old_quantity.real() * order.terms.quantity.real() > kLongestTime.real())
    throw too_long(order);
  for (Part& part : product->parts) {
    if (part.is_job()) part.change_quantity(old_quantity, order.terms.quantity);
  }
  product->derive();
  order.product = std::move(product);
}

/// An operation of an order, with its pieces.
struct Pieces {
  std::string operation;
  Quantity count = 0;

  std::string text() const {
    if (!count.is_whole()) return count.text() + " units";
    return count.text() + (count == 1 ? " piece" : " pieces");
  }
};

/// Of the last finished operations of the order's jobs, the one that has left most pieces.
Pieces most_made(const Order& order, const std::vector<HistoryEvent>& events) {
  std::map<PartIndex, Pieces> by_part;
  Pieces entered;
  for (const HistoryEvent& event : events) {
    if (event.type == HistoryEvent::Type::order_accepted && !order.done.empty())
      entered = {order.done.back(), event.quantity};
    if (event.type != HistoryEvent::Type::operation_finished || event.needs_rework) continue;
    by_part[event.job.value().part] = {event.operation, event.quantity};
  }
  if (by_part.empty()) return entered;
  return std::ranges::max_element(by_part, {}, [](const auto& entry) { return entry.second.count; })
      ->second;
}

/// One operation that has begun and not ended, if there is any.
std::optional<Pieces> find_running(const std::vector<HistoryEvent>& events) {
  std::map<MachineId, Pieces> running;
  for (const HistoryEvent& event : events) {
    if (event.type == HistoryEvent::Type::operation_started)
      running[event.machine] = {event.operation, event.quantity};
    if (event.times || event.type == HistoryEvent::Type::job_in_doubt) running.erase(event.machine);
  }
  return running.empty() ? std::nullopt : std::optional(running.begin()->second);
}

/// Refuses a new quantity that is below what is made. Otherwise it returns what a planner must
/// know.
std::vector<std::string> check_quantity(const BookedOrder& order, Quantity quantity,
                                        const std::vector<HistoryEvent>& events) {
  const Order& spec = *order.spec;
  const Pieces made = most_made(spec, events);
  if (quantity < std::min(made.count, spec.terms.quantity)) {
    throw Refusal(fmt::format("order {} cannot have a quantity of {}, as {} are already made at {}",
                              quote(spec.id), quantity.text(), made.text(), quote(made.operation)),
                  RefusalKind::conflict);
  }
  if (order.yield > 0 && quantity > order.yield) {
    return {fmt::format(
        "order {} has only {} left, so its later operations get no more; add an order for the rest",
        quote(spec.id), Pieces{"", order.yield}.text())};
  }
  if (made.count > 0 && quantity > made.count) {
    return {
        fmt::format("{} of order {} is already done for {}, and is not repeated for the added ones",
                    quote(made.operation), quote(spec.id), made.text())};
  }
  if (const std::optional<Pieces> running = find_running(events);
      running && running->count > 0 && running->count != quantity) {
    return {fmt::format(
        "{} of order {} has begun for {}; only the operations after it get the new quantity",
        quote(running->operation), quote(spec.id), running->text())};
  }
  return {};
}

void require_changeable(const BookedOrder& order, std::string_view change) {
  if (!order.is_closed() && !order.cancelled) return;
  const char* state = order.is_complete() ? "completed" : order.scrapped ? "scrapped" : "cancelled";
  throw Refusal(
      fmt::format("order {} is {}, so it cannot be {}", quote(order.spec->id), state, change),
      RefusalKind::conflict);
}

}  // namespace

std::shared_ptr<const Order> CoordinatorService::make_order(const AddOrder& add, Time now) const {
  check_terms(add.terms);
  const auto order = std::make_shared<Order>(
      Order{add.id, row_named(directory_->products, add.product, {}, "product").product, now,
            add.due_in ? due_in(*add.due_in, now) : add.due, add.terms});
  order->done = add.done;
  if (add.id.empty()) order->product = with_mean_times(*order->product);
  order->draw_times(seed_);
  return order;
}

void CoordinatorService::check_order(const Order& order, Time now) const {
  check_against_plant(*order.product, *directory_);
  check_length(order, now);
}

void CoordinatorService::check_length(const Order& order, Time now) const {
  if (coordinator_.earliest_end(order, now) - now > kLongestOrder) throw too_long(order);
}

std::optional<Answer> CoordinatorService::repeat_answer(const std::string& id, Turn& turn) {
  if (const BookedOrder* known = coordinator_.book().find(id))
    coordinator_.finalize_promise(known->number, turn);
  const std::optional<BookedOrder> order = find_order(id, turn);
  if (!order) return std::nullopt;
  return Answer{.repeated = true, .orders = {entry_of(*order, turn.now())}};
}

Answer CoordinatorService::accept(std::shared_ptr<const Order> spec, Call& call) {
  if (!is_name(spec->id)) {
    throw Refusal(fmt::format("an order's id is 1 to {} bytes of printable text", kLongestName));
  }
  check_order(*spec, call.turn.now());
  if (coordinator_.book().counts().open >= kMaxOpenOrders) {
    throw Refusal(fmt::format("the shop has reached its limit of {} open orders", kMaxOpenOrders),
                  RefusalKind::conflict, true);
  }
  const OrderNumber number = coordinator_.book().size();
  coordinator_.accept(std::move(spec), call.turn);
  const BookedOrder& order = *coordinator_.book().find(number);
  HistoryEvent event =
      History::event_of(HistoryEvent::Type::order_accepted, order, call.turn.now());
  if (!order.spec->done.empty()) event.detail = fmt::format("done: {}", order.spec->done.back());
  record(std::move(event), call);
  call.awaits_promise = true;
  return {.orders = {{number, order.spec->id}}, .added = 1};
}

Answer CoordinatorService::answer(const PlaceOrder& place, Call& call) {
  if (std::optional<Answer> repeat = repeat_answer(place.order->id, call.turn)) return *repeat;
  return accept(place.order, call);
}

Answer CoordinatorService::answer(const AddOrder& add, Call& call) {
  if (std::optional<Answer> repeat = repeat_answer(add.id, call.turn)) return *repeat;
  return accept(make_order(add, call.turn.now()), call);
}

Answer CoordinatorService::answer(const AddOrders& list, Call& call) {
  if (list.rows.size() > AddOrders::kMaxRows)
    throw Refusal(fmt::format("a list may have {} orders at most; send the rest in another",
                              AddOrders::kMaxRows));
  Answer all;
  try {
    for (const auto& [order, update] : list.rows) {
      Answer one = answer(order, call);
      if (one.repeated && update) {
        const auto named =
            std::ranges::find(directory_->products, order.product, &Directory::NamedProduct::name);
        if (named == directory_->products.end() ||
            named->product->id != one.orders.front().product) {
          throw Refusal(fmt::format("order {} is not for {}, and its product cannot be changed; "
                                    "cancel it, and add another order",
                                    quote(order.id), quote(order.product)),
                        RefusalKind::conflict);
        }
        AmendOrder amend = *update;
        amend.id = order.id;
        one = answer(amend, call);
      }
      all.orders.push_back(std::move(one.orders.front()));
      all.notes.insert(all.notes.end(), one.notes.begin(), one.notes.end());
      all.added += one.added;
      all.amended += one.amended;
    }
  } catch (const InputError& error) {
    Refusal::describe(error, all);
  }
  all.repeated = all.refusal.empty() && all.added + all.amended == 0;
  return all;
}

Answer CoordinatorService::answer(const AmendOrder& amend, Call& call) {
  const Time now = call.turn.now();
  const BookedOrder order = order_named(amend.id, call.turn);
  std::vector<std::string_view> changed;
  Order spec = amended(*order.spec, amend, now, changed);
  if (changed.empty()) return repeat_answer(amend.id, call.turn).value();
  require_changeable(order, "amended");
  check_terms(spec.terms);
  Answer result{.orders = {{order.number, spec.id}}, .amended = 1};
  const Quantity old_quantity = order.spec->terms.quantity;
  if (spec.terms.quantity != old_quantity) {
    result.notes =
        check_quantity(order, spec.terms.quantity, history_.events_of(order.number, call.turn));
    change_times(spec, old_quantity);
    check_length(spec, now);  // Its routes may be from earlier settings.
  }
  if (order.on_floor > 0) require_agents_take_changes();
  coordinator_.revise(order.number, std::make_shared<Order>(std::move(spec)), order.paused,
                      call.turn);
  HistoryEvent event = History::event_of(HistoryEvent::Type::order_amended,
                                         *coordinator_.book().find(order.number), now);
  event.detail = fmt::format("{}", fmt::join(changed, ", "));
  record(std::move(event), call);
  call.awaits_promise = true;
  return result;
}

Answer CoordinatorService::answer(const PauseOrder& pause, Call& call) {
  const BookedOrder order = order_named(pause.id, call.turn);
  require_changeable(order, pause.paused ? "paused" : "resumed");
  if (order.paused == pause.paused) return repeat_answer(pause.id, call.turn).value();
  if (order.on_floor > 0) require_agents_take_changes();
  coordinator_.revise(order.number, order.spec, pause.paused, call.turn);
  record(History::event_of(
             pause.paused ? HistoryEvent::Type::order_paused : HistoryEvent::Type::order_resumed,
             order, call.turn.now()),
         call);
  call.awaits_promise = !pause.paused;
  return {.orders = {entry_of(*coordinator_.book().find(order.number), call.turn.now())}};
}

void CoordinatorService::cancel(const BookedOrder& order, bool scrapped, Call& call) {
  if (order.is_closed() || order.cancelled) return;
  record(History::event_of(
             scrapped ? HistoryEvent::Type::order_scrapped : HistoryEvent::Type::order_cancelled,
             order, call.turn.now()),
         call);
  coordinator_.cancel(order.number, scrapped, call.turn);
}

Answer CoordinatorService::answer(const CancelOrder& cancel_order, Call& call) {
  cancel(order_named(cancel_order.id, call.turn), false, call);
  return {.orders = {entry_of(order_named(cancel_order.id, call.turn), call.turn.now())}};
}

}  // namespace takt
