#pragma once

#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "agents/protocol/facts.h"

namespace takt {

/// An order that has been accepted.
struct BookedOrder : OrderState {
  std::shared_ptr<const Order> spec;
  std::vector<std::uint32_t>
      parts_released;  ///< for each assembly, how many of its parts have gone
  /// The last forecast of the order's completion, by each job that is still its own. Not stored.
  std::map<PartIndex, Time> outlooks;

  void note_outlook(PartIndex part, Time completion);
  void note_release(PartIndex part, Time now);
  /// Notes that `job`, with all that is joined to it, is back from the floor.
  void note_return(const Job& job);

  /// Whether the part is a job that needs no other parts, and has not been released.
  bool is_in_pool(PartIndex part) const;
  bool has_pooled_jobs() const;

  bool is_closed() const { return on_floor == 0 && (unfinished == 0 || cancelled); }
  /// An order whose work was done by the time it was cancelled is complete, however late the news.
  bool is_complete() const { return unfinished == 0 && last_end <= cancelled.value_or(kNever); }
  OrderStatus status() const;
  /// Each stage on any of its routes, once.
  std::vector<StageId> stages() const;
};

class OrderBook {
 public:
  /// Without a history, an order is forgotten once it is closed.
  explicit OrderBook(bool keeps_history) : keeps_history_(keeps_history) {}

  BookedOrder& accept(std::shared_ptr<const Order> order);
  /// An order's terms come before its state.
  void recall(const OrderTerms& terms);
  void recall(const OrderState& state);
  void close(const BookedOrder& order);

  /// How many it has ever accepted.
  OrderNumber size() const { return next_number_; }
  const OrderCounts& counts() const { return counts_; }
  // Null for an order that it does not know.
  const BookedOrder* find(OrderNumber number) const;
  const BookedOrder* find(const std::string& id) const;
  /// Null for one that is not open.
  BookedOrder* find_open(OrderNumber number);

 private:
  bool keeps_history_;
  OrderNumber next_number_ = 0;
  OrderCounts counts_;
  std::unordered_map<OrderNumber, BookedOrder> orders_;
  std::unordered_map<std::string, OrderNumber> numbers_;
};

}  // namespace takt
