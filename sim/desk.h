#pragma once

#include <map>
#include <optional>
#include <string>

#include "agents/agent.h"
#include "report/run_recorder.h"
#include "shop/order_stream.h"
#include "sim/overload_detector.h"

namespace takt {

/// If a scenario sets no count and no end time, its arrivals stop after this many orders.
inline constexpr std::int64_t kMaxEndlessOrders = 100'000;

/// The agent that plays the customers of a simulated shop. It places and cancels the scenario's
/// orders at their times, and passes the shop's messages about them to the `RunRecorder`. Arrivals
/// that have no count stop early if the shop reaches its limit of open orders.
class Desk final : public Agent {
 public:
  /// The scenario and the recorder must outlive the desk.
  Desk(const Scenario& scenario, RunRecorder& recorder);

  void handle(Address from, Message& message, Turn& turn) override;

  /// Whether every order has been placed and is closed.
  bool is_done() const { return !next_ && recorder_->open_orders() == 0; }
  /// The total number of orders, if that is known in advance.
  std::optional<std::int64_t> orders() const { return stream_.size(); }
  /// The text for `Summary::overload`. It is empty if the shop was not overloaded.
  std::string overload(const Summary& summary) const;

 private:
  void place_orders(Turn& turn);
  void cancel_orders(Turn& turn);
  bool has_reached_limit();
  /// Throws `InputError` if the open orders, with this one, would be too large to hold.
  void count_size(const Order& order);
  /// By what factor the number of placed orders will still grow at the present rate of arrivals.
  double growth_to_come(Time now) const;

  const Scenario* scenario_;
  RunRecorder* recorder_;
  OrderStream stream_;
  std::optional<Order> next_;
  std::int64_t placed_ = 0;
  /// The parts and the operations of all the orders that have been placed.
  double parts_ = 0;
  double operations_ = 0;
  std::multimap<Time, std::string> cancellations_;
  OverloadDetector overload_detector_;
  bool stopped_by_overload_ = false;
};

}  // namespace takt
