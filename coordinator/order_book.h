#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "agents/protocol/facts.h"

namespace takt {

/// An accepted order: its stored `OrderState`, and what the coordinator keeps with it in memory.
struct BookedOrder : OrderState {
  /// The order as the customer placed it. It is never null.
  std::shared_ptr<const Order> spec;
  /// Indexed by part: for an assembly, how many of its parts have been released.
  std::vector<std::uint32_t> parts_released;
  /// The latest forecast of the order's completion from each job. An assembly's forecast replaces
  /// those of its parts. They are not stored.
  std::map<PartIndex, Time> outlooks;
  /// `RouteTimes::latest_starts` for its due date, once they have been needed. Whoever replaces
  /// `spec` must clear them.
  mutable std::vector<Time> latest_starts;

  /// Makes an order that has just been accepted.
  static BookedOrder of(OrderNumber number, std::shared_ptr<const Order> spec);
  static BookedOrder of(const PastOrder& past);

  /// Records a forecast in `outlooks`. It ignores a part that the order does not have.
  void note_outlook(PartIndex part, Time completion);
  void note_release(PartIndex part, Time now);
  bool is_released() const;
  /// When a closed order was completed, cancelled or scrapped.
  Time end() const { return is_complete() ? last_end : cancelled.value_or(last_end); }
  /// Records that `job`, with all the parts joined to it, is back from the floor, finished or not.
  void note_return(const Job& job);

  /// Whether the part is a job that needs no other parts, and has not been released.
  bool is_in_pool(PartIndex part) const;
  bool has_pooled_jobs() const;

  /// Whether the order is finished or cancelled, and has no job left on the floor.
  bool is_closed() const { return on_floor == 0 && (unfinished == 0 || cancelled); }
  /// Whether all its work was finished before any cancellation. What counts is when the work ended,
  /// not when the coordinator received the message.
  bool is_complete() const { return unfinished == 0 && last_end <= cancelled.value_or(kNever); }
  OrderStatus status() const;
  /// The count to which a closed order belongs.
  std::int64_t OrderCounts::* outcome_count() const {
    return is_complete() ? &OrderCounts::completed
           : scrapped    ? &OrderCounts::scrapped
                         : &OrderCounts::cancelled;
  }
  /// Returns each stage that any of the order's routes can visit, once.
  std::vector<StageId> stages() const;
};

/// The accepted orders, by number and by id. Numbers count from 0 in order of acceptance.
///
/// The book owns its orders. A pointer or a reference to one is valid until `forget`, which a book
/// without history calls in `close`.
class OrderBook {
 public:
  /// If `keeps_history` is false, an order is forgotten once it is closed.
  explicit OrderBook(bool keeps_history) : keeps_history_(keeps_history) {}

  /// Adds an order under the next number. The caller must make sure that its id is new.
  BookedOrder& accept(std::shared_ptr<const Order> order);
  // These two restore the book from the journal. The terms must come in order of number, and an
  // order's terms must come before its state.
  void recall(const OrderTerms& terms);
  void recall(const OrderState& state);
  /// Adds the orders that are in the archive to the counts. Call it once, after the two above.
  void recall(const ArchiveTotals& totals);
  /// Counts the order as completed, cancelled or scrapped. Call it once, when `is_closed` is true.
  void close(const BookedOrder& order);
  /// Destroys a closed order. It stays in the counts.
  void forget(OrderNumber number);

  /// The numbers of the orders that are in the book. It is empty in a book without history.
  const std::set<OrderNumber>& numbers() const { return sorted_; }

  /// The number of orders that have ever been accepted.
  OrderNumber size() const { return next_number_; }
  const OrderCounts& counts() const { return counts_; }
  // These three return null for an unknown order.
  const BookedOrder* find(OrderNumber number) const;
  const BookedOrder* find(const std::string& id) const;
  BookedOrder* find_mutable(OrderNumber number);
  /// Returns null for an order that is unknown or closed.
  BookedOrder* find_open(OrderNumber number);

 private:
  bool keeps_history_;
  OrderNumber next_number_ = 0;
  OrderCounts counts_;
  std::unordered_map<OrderNumber, BookedOrder> orders_;
  std::unordered_map<std::string, OrderNumber> numbers_;
  std::set<OrderNumber> sorted_;
};

}  // namespace takt
