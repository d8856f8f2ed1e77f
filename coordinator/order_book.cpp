#include "coordinator/order_book.h"

#include <algorithm>
#include <utility>

namespace takt {

void OpenOrder::take_back(const Job& job) {
  on_floor -= job.holds;
  if (!job.is_finished()) return;
  unfinished -= job.holds;
  for (const Origin& origin : job.origins) last_end = std::max(last_end, origin.left);
}

std::vector<StageId> OpenOrder::stages() const {
  std::vector<StageId> stages;
  for (const Part& part : terms->product->parts) {
    for (const Operation& operation : part.operations) {
      if (std::ranges::find(stages, operation.stage) == stages.end())
        stages.push_back(operation.stage);
    }
  }
  return stages;
}

OpenOrder& OrderBook::accept(std::shared_ptr<const Order> order) {
  const OrderNumber number = next_number_++;
  numbers_[order->id] = number;
  const std::vector<Part>& parts = order->product->parts;
  OpenOrder& open = open_[number];
  open.number = number;
  open.parts_sent.resize(parts.size());
  open.unfinished = static_cast<std::uint32_t>(std::ranges::count_if(parts, &Part::is_job));
  open.terms = std::move(order);
  return open;
}

void OrderBook::close(const OpenOrder& order) {
  const OrderNumber number = order.number;
  numbers_.erase(order.terms->id);
  open_.erase(number);
}

OpenOrder* OrderBook::find(OrderNumber number) {
  const auto found = open_.find(number);
  return found == open_.end() ? nullptr : &found->second;
}

OpenOrder* OrderBook::find(const std::string& id) {
  const auto found = numbers_.find(id);
  return found == numbers_.end() ? nullptr : find(found->second);
}

}  // namespace takt
