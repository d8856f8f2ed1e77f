#pragma once

#include <map>
#include <memory>
#include <string>

#include "agents/slots.h"
#include "coordinator/coordinator.h"
#include "coordinator/membership.h"

namespace takt {

/// The coordinator of a shop that runs on the wall clock. It wraps a `Coordinator`, and also
/// answers clients' requests, starts fences, and keeps the jobs that are in doubt until a person
/// decides. A bad request does not throw: it gets a reply with the reason for the refusal.
class CoordinatorService final : public Agent {
 public:
  /// New orders are refused at this number of open orders. It is the only limit on work in
  /// progress: an agent never refuses a job for lack of space.
  static constexpr std::int64_t kMaxOpenOrders = 100'000;

  /// The settings must have a `directory` and a `link`. It throws as `Coordinator` does.
  explicit CoordinatorService(const CoordinatorSettings& settings);

  void handle(Address from, Message& message, Turn& turn) override;
  void recall(const Fact& fact) override;

 private:
  /// The reply to a new order. It waits for a projection or for the stages' forecast, but no longer
  /// than `reply_timeout_`.
  struct PendingReply {
    std::uint64_t token = 0;
    OrderNumber order = 0;
  };

  void serve(const Request& request, Turn& turn);
  // Each of these throws `InputError` to refuse the request.
  Answer answer(const PlaceOrder& place, Turn& turn);
  Answer answer(const AddOrder& add, Turn& turn);
  Answer answer(const CancelOrder& cancel, Turn& turn);
  Answer answer(const ListOrders& list, Turn& turn);
  Answer answer(const AskStatus& ask, Turn& turn);
  Answer answer(const FenceMachine& fence, Turn& turn);
  Answer answer(const Decide& decide, Turn& turn);

  template <typename Body>
  Answer answer(const Body& /*body*/, Turn& /*turn*/) {
    return {"this request is not served"};
  }

  const BookedOrder& order_named(const std::string& id) const;
  OrderEntry entry_of(const BookedOrder& order, Time now) const;
  /// The answer to a request for an order whose id is already in the book.
  Answer repeat_answer(const BookedOrder& order, Turn& turn);
  void send_reply(const PendingReply& reply, Turn& turn);
  void send_ready_replies(Turn& turn);
  /// Takes back the jobs in doubt whose orders are cancelled, as nobody needs to decide about them.
  void drop_cancelled_doubts(Turn& turn);

  std::shared_ptr<const Directory> directory_;
  std::uint64_t seed_;
  Coordinator coordinator_;
  Duration reply_timeout_;
  Membership membership_;
  /// The jobs that are in doubt. The coordinator is their holder.
  std::map<Leg, JobPtr> doubts_;
  Slots<PendingReply> replies_;
};

}  // namespace takt
