#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "agents/agent.h"
#include "launch/emulation/invariant_checker.h"
#include "shop/order_stream.h"

namespace takt {

/// The desk of a shop whose agents may die. It places and cancels the scenario's orders as any
/// outside program would, asking until it is answered; waits until no order is open; and then
/// fetches the history. A new one may take over a shop at any time, since every request is safe to
/// repeat.
///
/// It throws `std::runtime_error` if a request is refused.
class OrderClient final : public Agent {
 public:
  /// Its requests' tokens are below this, so that others may share its line.
  static constexpr std::uint64_t kTokenLimit = std::uint64_t{1} << 48U;

  /// Both must outlive it. If it `stays_open`, the run goes on when the scenario's orders are
  /// through.
  OrderClient(const Scenario& scenario, InvariantChecker& checker, bool stays_open = false);

  void handle(Address from, Message& message, Turn& turn) override;
  /// Places no more orders, and fetches the history as it stands. So does the scenario's `until`.
  void stop_ordering(Turn& turn);

  bool is_done() const { return phase_ == Phase::done; }
  /// With terms, by number. It is whole once it is done.
  const std::vector<OrderEntry>& history() const { return history_; }
  std::int64_t acknowledged() const { return acknowledged_; }
  /// As last heard.
  const ShopStatus& status() const { return status_; }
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
  bool poll_is_final_ = false;  ///< it was sent once every order was acknowledged
  ShopStatus status_;
  std::vector<OrderEntry> history_;
};

}  // namespace takt
