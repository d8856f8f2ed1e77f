#include "coordinator/order_book.h"

#include <algorithm>
#include <utility>

#include "shop/check.h"

namespace takt {

void BookedOrder::note_release(PartIndex part, Time now) {
  releases[part] = now;
  const PartIndex joins = spec->product->parts[part].joins;
  if (joins != kNoPart) ++parts_released[joins];
}

void BookedOrder::note_outlook(PartIndex part, Time completion) {
  const std::vector<Part>& parts = spec->product->parts;
  if (part >= parts.size()) return;
  std::erase_if(outlooks, [&](const auto& entry) { return parts[entry.first].joins == part; });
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

OrderStatus BookedOrder::status() const {
  if (is_complete()) return OrderStatus::completed;
  if (is_closed()) return scrapped ? OrderStatus::scrapped : OrderStatus::cancelled;
  if (cancelled) return OrderStatus::cancelling;
  return std::ranges::min(releases) == kNever ? OrderStatus::pool : OrderStatus::floor;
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
  const std::vector<Part>& parts = order->product->parts;
  BookedOrder& booked = orders_[number];
  booked.number = number;
  booked.releases.assign(parts.size(), kNever);
  booked.parts_released.resize(parts.size());
  booked.unfinished = static_cast<std::uint32_t>(std::ranges::count_if(parts, &Part::is_job));
  booked.spec = std::move(order);
  return booked;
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

void OrderBook::close(const BookedOrder& order) {
  TAKT_CHECK(order.is_closed(), "an order is closed only when it has no job left");
  --counts_.open;
  if (order.is_complete()) {
    ++counts_.completed;
  } else {
    ++(order.scrapped ? counts_.scrapped : counts_.cancelled);
  }
  if (keeps_history_) return;
  const OrderNumber number = order.number;
  numbers_.erase(order.spec->id);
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

BookedOrder* OrderBook::find_open(OrderNumber number) {
  const auto found = orders_.find(number);
  return found == orders_.end() || found->second.is_closed() ? nullptr : &found->second;
}

}  // namespace takt
