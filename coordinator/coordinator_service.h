#pragma once

#include <map>
#include <memory>
#include <string>

#include "agents/slots.h"
#include "coordinator/coordinator.h"
#include "coordinator/membership.h"

namespace takt {

/// The coordinator of a shop that runs on the wall clock. Around the order book and the pool, it
/// answers requests, leads fences, and holds the jobs that wait for a person.
class CoordinatorService final : public Agent {
 public:
  /// Work is limited here, and nowhere else: no hand-over is ever refused for want of room.
  static constexpr std::int64_t kMostOpenOrders = 100'000;

  /// The settings must have a directory.
  explicit CoordinatorService(const CoordinatorSettings& settings);

  void handle(Address from, Message& message, Turn& turn) override;
  void recall(const Fact& fact) override;

 private:
  /// A new order's reply waits a moment for a projection, or for the stages' forecast.
  struct PendingReply {
    std::uint64_t token = 0;
    OrderNumber order = 0;
  };

  void serve(const Request& request, Turn& turn);
  // Each throws `InputError` to refuse.
  Answer answer(const PlaceOrder& place, Turn& turn);
  Answer answer(const AddOrder& add, Turn& turn);
  Answer answer(const CancelOrder& cancel, Turn& turn);
  Answer answer(const ListOrders& list, Turn& turn) const;
  Answer answer(const AskStatus& ask, Turn& turn) const;
  Answer answer(const FenceMachine& fence, Turn& turn);
  Answer answer(const Decide& decide, Turn& turn);

  const BookedOrder& order_named(const std::string& id) const;
  OrderEntry entry_of(const BookedOrder& order, Time now) const;
  Answer repeat_answer(const BookedOrder& order, Turn& turn);
  void send_reply(const PendingReply& reply, Turn& turn);
  void send_ready_replies(Turn& turn);
  /// No person need decide about a job whose order is cancelled.
  void drop_cancelled_doubts(Turn& turn);

  std::shared_ptr<const Directory> directory_;
  std::uint64_t seed_;
  Coordinator coordinator_;
  Duration reply_timeout_;
  Membership membership_;
  std::map<Leg, JobPtr> doubts_;
  Slots<PendingReply> replies_;
};

}  // namespace takt
