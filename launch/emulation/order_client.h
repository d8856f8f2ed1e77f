#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "agents/agent.h"
#include "launch/emulation/invariant_checker.h"
#include "shop/order_stream.h"

namespace takt {

/// Acts as the desk of a shop whose agents can crash. It places and cancels the scenario's orders
/// as any client would, and repeats each request until it is answered. It then waits until no order
/// is open, and fetches the history. A new client can take over a shop at any time, because every
/// request is idempotent.
///
/// `handle` throws `std::runtime_error` if the coordinator refuses a request.
class OrderClient final : public Agent {
 public:
  /// Its requests have tokens below this limit, so other clients can share its connection.
  static constexpr std::uint64_t kTokenLimit = std::uint64_t{1} << 48U;

  /// The scenario and the checker must outlive it. With `stays_open`, it goes on after the
  /// scenario's orders have closed.
  OrderClient(const Scenario& scenario, InvariantChecker& checker, bool stays_open = false);

  void handle(Address from, Message& message, Turn& turn) override;
  /// Places no more orders, and fetches the history as it is now. The client calls this itself at
  /// the scenario's `until`.
  void stop_ordering(Turn& turn);

  bool is_done() const { return phase_ == Phase::done; }
  /// All orders with their terms, by order number. The list is complete once `is_done` is true.
  const std::vector<OrderEntry>& history() const { return history_; }
  /// How many of the scenario's orders the coordinator has acknowledged.
  std::int64_t acknowledged() const { return acknowledged_; }
  /// Whether it has acknowledged all of them.
  bool has_placed_all() const { return !next_ && acknowledged_ == placed_; }
  /// The latest status that the coordinator has sent.
  const ShopStatus& status() const { return status_; }
  /// How many orders the scenario has, if that is known in advance.
  std::optional<std::int64_t> orders() const { return stream_.size(); }

 private:
  enum class Phase : std::uint8_t { ordering, fetching, done };

  struct Pending {
    std::shared_ptr<const RequestBody> body;
    Time sent_at;
  };

  void send_due_requests(Turn& turn);
  void send_request(RequestBody body, Turn& turn);
  void retry_and_poll(Turn& turn);
  void on_answer(const RequestBody& body, const Answer& answer, Turn& turn);

  const Scenario* scenario_;
  InvariantChecker* checker_;
  bool stays_open_;
  OrderStream stream_;
  std::optional<Order> next_;
  std::int64_t placed_ = 0;
  std::int64_t acknowledged_ = 0;
  std::multimap<Time, std::string> cancellations_;

  Phase phase_ = Phase::ordering;
  std::uint64_t last_token_ = 0;
  std::map<std::uint64_t, Pending> pending_;
  bool is_polling_ = false;
  /// Whether the latest status request was sent after the last order was acknowledged.
  bool poll_is_final_ = false;
  ShopStatus status_;
  std::vector<OrderEntry> history_;
};

}  // namespace takt
