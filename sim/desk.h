#pragma once

#include <map>
#include <optional>
#include <string>

#include "agents/agent.h"
#include "report/run_recorder.h"
#include "shop/order_stream.h"
#include "sim/overload_detector.h"

namespace takt {

/// Arrivals with no end of any kind stop after this many orders.
inline constexpr std::int64_t kMaxEndlessOrders = 100'000;

/// The customers of a simulated shop. It places and cancels the scenario's orders when their time
/// comes, and enters in the ledger what it hears of them.
class Desk final : public Agent {
 public:
  /// The scenario and the ledger must outlive it.
  Desk(const Scenario& scenario, RunRecorder& recorder);

  void handle(Address from, Message& message, Turn& turn) override;

  /// Every order has been placed, and has closed.
  bool is_done() const { return !next_ && recorder_->open_orders() == 0; }
  std::optional<std::int64_t> orders() const { return stream_.size(); }
  /// For `Summary::overload`.
  std::string overload(const Summary& summary) const;

 private:
  void place_orders(Turn& turn);
  void cancel_orders(Turn& turn);
  bool has_reached_limit();

  const Scenario* scenario_;
  RunRecorder* recorder_;
  OrderStream stream_;
  std::optional<Order> next_;
  std::int64_t placed_ = 0;
  std::multimap<Time, std::string> cancellations_;
  OverloadDetector overload_detector_;
  bool stopped_by_overload_ = false;
};

}  // namespace takt
