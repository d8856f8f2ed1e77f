#include "launch/emulation/order_client.h"

#include <stdexcept>
#include <utility>

namespace takt {
namespace {

/// Both are in link time.
constexpr Duration kPollEvery = kMillisecond * 200;
constexpr Duration kRetryAfter = kMillisecond * 400;
constexpr int kMaxRetriesPerPoll = 200;

/// A coordinator that serves nothing gives a status without orders.
bool counts_orders(const ShopStatus& status) {
  return !status.recovery.in_progress && (status.agents.empty() || !status.agents[0].journal_fault);
}

}  // namespace

OrderClient::OrderClient(const Scenario& scenario, InvariantChecker& checker, bool stays_open)
    : scenario_(&scenario),
      checker_(&checker),
      stays_open_(stays_open),
      stream_(scenario),
      next_(stream_.next()) {}

void OrderClient::handle(Address /*from*/, Message& message, Turn& turn) {
  if (const auto* reply = std::get_if<Reply>(&message)) {
    if (reply->answer->try_later) return;
    if (const auto request = pending_.extract(reply->token)) {
      on_answer(*request.mapped().body, *reply->answer, turn);
    }
    return;
  }
  const auto* wake = std::get_if<Wake>(&message);
  if (wake == nullptr || is_done()) return;
  if (wake->reason == Wake::Reason::boot && scenario_->until != kNever) {
    turn.wake_at(scenario_->until, {});
  }
  if (phase_ == Phase::ordering) send_due_requests(turn);
  if (wake->reason != Wake::Reason::event) retry_and_poll(turn);
}

void OrderClient::send_due_requests(Turn& turn) {
  const std::int64_t before = placed_;
  for (; next_ && next_->arrival <= turn.now(); next_ = stream_.next(), ++placed_) {
    auto order = std::make_shared<const Order>(std::move(*next_));
    checker_->note_order(order);
    send_request(PlaceOrder{std::move(order)}, turn);
  }
  if (next_ && (placed_ > before || last_token_ == 0)) turn.wake_at(next_->arrival, {});
  while (!cancellations_.empty() && cancellations_.begin()->first <= turn.now()) {
    send_request(CancelOrder{cancellations_.extract(cancellations_.begin()).mapped()}, turn);
  }
  if (turn.now() >= scenario_->until) stop_ordering(turn);
}

void OrderClient::stop_ordering(Turn& turn) {
  if (phase_ != Phase::ordering) return;
  phase_ = Phase::fetching;
  pending_.clear();
  send_request(ListOrders{.with_terms = true}, turn);
}

void OrderClient::send_request(RequestBody body, Turn& turn) {
  const Request request{++last_token_, std::make_shared<RequestBody>(std::move(body))};
  pending_[request.token] = {request.body, turn.link_now()};
  turn.send(Address::coordinator(), request);
}

void OrderClient::retry_and_poll(Turn& turn) {
  int count = 0;
  for (auto& [token, pending] : pending_) {
    if (turn.link_now() - pending.sent_at < kRetryAfter) continue;
    if (++count > kMaxRetriesPerPoll) break;
    pending.sent_at = turn.link_now();
    turn.send(Address::coordinator(), Request{token, pending.body});
  }
  if (phase_ == Phase::ordering && !std::exchange(is_polling_, true)) {
    poll_is_final_ = has_placed_all() && !stays_open_;
    send_request(AskStatus(), turn);
  }
  turn.wake_at(turn.link_now() + kPollEvery, {Wake::Reason::patience});
}

void OrderClient::on_answer(const RequestBody& body, const Answer& answer, Turn& turn) {
  if (!answer.refusal.empty())
    throw std::runtime_error("the coordinator refuses: " + answer.refusal);
  if (const auto* place = std::get_if<PlaceOrder>(&body)) {
    ++acknowledged_;
    if (place->order->cancel_at == kNever) return;
    cancellations_.emplace(place->order->cancel_at, place->order->id);
    turn.wake_at(place->order->cancel_at, {});
  } else if (std::holds_alternative<AskStatus>(body) && answer.status) {
    is_polling_ = false;
    status_ = *answer.status;
    if (poll_is_final_ && counts_orders(status_) && status_.orders.open == 0) stop_ordering(turn);
  } else if (std::holds_alternative<ListOrders>(body)) {
    history_.insert(history_.end(), answer.orders.begin(), answer.orders.end());
    if (answer.more) {
      send_request(ListOrders{.from = *answer.more, .with_terms = true}, turn);
    } else {
      phase_ = Phase::done;
    }
  }
}

}  // namespace takt
