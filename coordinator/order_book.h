#pragma once

#include <memory>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "agents/job.h"

namespace takt {

/// An order that has been accepted, and has jobs in the pool or on the floor.
struct OpenOrder {
  OrderNumber number = 0;
  std::shared_ptr<const Order> terms;
  std::vector<std::uint32_t>
      parts_sent;                ///< for each assembly, how many of its parts have gone out
  std::uint32_t unfinished = 0;  ///< jobs, wherever they are
  std::uint32_t on_floor = 0;
  Time last_end;  ///< of the finished jobs' operations
  std::optional<Time> cancelled;

  /// Notes that `job`, with all that is joined to it, is back from the floor.
  void take_back(const Job& job);

  bool is_over() const { return on_floor == 0 && (unfinished == 0 || cancelled); }
  /// An order whose work was done by the time it was cancelled is complete, however late the news.
  bool is_complete() const { return unfinished == 0 && last_end <= cancelled.value_or(kNever); }
  /// Each stage on any of its routes, once.
  std::vector<StageId> stages() const;
};

class OrderBook {
 public:
  OpenOrder& accept(std::shared_ptr<const Order> order);
  void close(const OpenOrder& order);

  // Null for an order that is not open.
  OpenOrder* find(OrderNumber number);
  OpenOrder* find(const std::string& id);

 private:
  OrderNumber next_number_ = 0;
  std::unordered_map<OrderNumber, OpenOrder> open_;
  std::unordered_map<std::string, OrderNumber> numbers_;
};

}  // namespace takt
