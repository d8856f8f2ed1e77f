#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "shop/scenario.h"

namespace takt::embed {

/// Estimates a figure of the summary while the run goes on, from what the orders have cost so far.
/// Its changes are the rewards of reinforcement learning. Only the summary has the exact figure.
class RunningObjective {
 public:
  /// `name` is a key of summary.json. It throws `InputError` for a key that it cannot follow.
  RunningObjective(const std::string& name, const Scenario& scenario);

  /// Call it in the sequence in which the coordinator numbers the orders.
  void open(std::shared_ptr<const Order> order);
  void close(std::uint64_t number, bool is_cancelled, Time now);
  /// It takes time in proportion to the number of open orders.
  double value(Time now) const;

  struct Kind;

 private:
  const Kind* kind_;
  Duration unit_;
  Time warm_up_;
  OrderRange measured_;
  std::int64_t expected_;  ///< The number of orders, or 0 if that is not known in advance.
  std::int64_t arrived_ = 0;
  std::int64_t left_out_ = 0;
  std::map<std::uint64_t, std::shared_ptr<const Order>> open_;
  double closed_cost_ = 0;
};

}  // namespace takt::embed
