#include "coordinator/order_book.h"

#include <algorithm>
#include <utility>

#include "shop/check.h"

namespace takt {

BookedOrder BookedOrder::of(OrderNumber number, std::shared_ptr<const Order> spec) {
  const std::vector<Part>& parts = spec->product->parts;
  BookedOrder order;
  order.number = number;
  order.releases.assign(parts.size(), kNever);
  order.parts_released.resize(parts.size());
  order.unfinished = static_cast<std::uint32_t>(std::ranges::count_if(parts, &Part::is_job));
  order.spec = std::move(spec);
  return order;
}

BookedOrder BookedOrder::of(const PastOrder& past) {
  BookedOrder order = of(past.state.number, past.order);
  static_cast<OrderState&>(order) = past.state;
  return order;
}

void BookedOrder::note_release(PartIndex part, Time now) {
  releases[part] = now;
  const PartIndex joins = spec->product->parts[part].joins;
  if (joins != kNoPart) ++parts_released[joins];
}

void BookedOrder::note_outlook(PartIndex part, Time completion) {
  const std::vector<Part>& parts = spec->product->parts;
  if (part >= parts.size()) return;
  // An assembly's parts come after it and before its next sibling.
  for (auto next = outlooks.upper_bound(part); next != outlooks.end();) {
    const PartIndex joins = parts[next->first].joins;
    if (joins == kNoPart || joins < part) break;
    next = joins == part ? outlooks.erase(next) : std::next(next);
  }
  outlooks[part] = completion;
}

void BookedOrder::note_return(const Job& job) {
  on_floor -= job.holds;
  if (!job.is_finished()) return;
  unfinished -= job.holds;
  for (const Origin& origin : job.origins) last_end = std::max(last_end, origin.left);
}

bool BookedOrder::is_in_pool(PartIndex part) const {
  const Part& definition = spec->product->parts[part];
  return definition.is_job() && definition.awaited == 0 && releases[part] == kNever;
}

bool BookedOrder::has_pooled_jobs() const {
  for (PartIndex part = 0; part < releases.size(); ++part) {
    if (is_in_pool(part)) return true;
  }
  return false;
}

bool BookedOrder::is_released() const {
  return std::ranges::any_of(releases, [](Time release) { return release != kNever; });
}

OrderStatus BookedOrder::status() const {
  if (is_complete()) return OrderStatus::completed;
  if (is_closed()) return scrapped ? OrderStatus::scrapped : OrderStatus::cancelled;
  if (cancelled) return OrderStatus::cancelling;
  if (paused) return OrderStatus::paused;
  return is_released() ? OrderStatus::floor : OrderStatus::pool;
}

std::vector<StageId> BookedOrder::stages() const {
  std::vector<StageId> stages;
  for (const Part& part : spec->product->parts) {
    for (const Operation& operation : part.operations) {
      if (std::ranges::count(stages, operation.stage) == 0) stages.push_back(operation.stage);
    }
  }
  return stages;
}

BookedOrder& OrderBook::accept(std::shared_ptr<const Order> order) {
  const OrderNumber number = next_number_++;
  ++counts_.open;
  numbers_[order->id] = number;
  if (keeps_history_) sorted_.insert(sorted_.end(), number);
  return orders_[number] = BookedOrder::of(number, std::move(order));
}

void OrderBook::recall(const OrderTerms& terms) {
  next_number_ = terms.number;
  accept(terms.order);
}

void OrderBook::recall(const OrderState& state) {
  BookedOrder& booked = orders_.at(state.number);
  for (PartIndex part = 0; part < booked.releases.size(); ++part) {
    if (state.releases.at(part) != kNever) booked.note_release(part, state.releases[part]);
  }
  static_cast<OrderState&>(booked) = state;
  if (booked.is_closed()) close(booked);
}

void OrderBook::recall(const ArchiveTotals& totals) {
  next_number_ = std::max(next_number_, totals.next_order);
  counts_.completed += totals.orders.completed;
  counts_.cancelled += totals.orders.cancelled;
  counts_.scrapped += totals.orders.scrapped;
}

void OrderBook::close(const BookedOrder& order) {
  TAKT_CHECK(order.is_closed(), "an order is closed only when it has no job left");
  --counts_.open;
  ++(counts_.*order.outcome_count());
  if (!keeps_history_) forget(order.number);
}

void OrderBook::forget(OrderNumber number) {
  numbers_.erase(orders_.at(number).spec->id);
  sorted_.erase(number);
  orders_.erase(number);
}

const BookedOrder* OrderBook::find(OrderNumber number) const {
  const auto found = orders_.find(number);
  return found == orders_.end() ? nullptr : &found->second;
}

const BookedOrder* OrderBook::find(const std::string& id) const {
  const auto found = numbers_.find(id);
  return found == numbers_.end() ? nullptr : find(found->second);
}

BookedOrder* OrderBook::find_mutable(OrderNumber number) {
  const auto found = orders_.find(number);
  return found == orders_.end() ? nullptr : &found->second;
}

BookedOrder* OrderBook::find_open(OrderNumber number) {
  BookedOrder* order = find_mutable(number);
  return order == nullptr || order->is_closed() ? nullptr : order;
}

}  // namespace takt
