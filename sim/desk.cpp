#include "sim/desk.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "shop/run_limits.h"

namespace takt {
namespace {

constexpr std::uint64_t kArrival = 0;
constexpr std::uint64_t kCancellation = 1;
constexpr double kForesight = 20;

}  // namespace

Desk::Desk(const Scenario& scenario, RunRecorder& recorder)
    : scenario_(&scenario),
      recorder_(&recorder),
      stream_(scenario),
      next_(stream_.next()),
      overload_detector_(scenario) {}

void Desk::handle(Address /*from*/, Message& message, Turn& turn) {
  if (const auto* wake = std::get_if<Wake>(&message)) {
    if (wake->token == kArrival) place_orders(turn);
    cancel_orders(turn);
  } else if (const auto* released = std::get_if<Released>(&message)) {
    recorder_->note(*released, turn.now());
  } else if (const auto* outlook = std::get_if<Outlook>(&message)) {
    recorder_->note(*outlook, turn.now());
  } else if (const auto* promised = std::get_if<Promised>(&message)) {
    recorder_->note(*promised);
  } else if (const auto* closed = std::get_if<Closed>(&message)) {
    recorder_->note(*closed);
    if (!closed->cancelled) overload_detector_.note_completion(turn.now());
  }
}

void Desk::place_orders(Turn& turn) {
  while (next_ && next_->arrival <= turn.now()) {
    auto order = std::make_shared<const Order>(std::move(*next_));
    overload_detector_.note_arrival(*order, recorder_->open_orders());
    recorder_->open(order);
    ++placed_;
    count_size(*order);
    if (order->cancel_at != kNever) {
      cancellations_.emplace(order->cancel_at, order->id);
      turn.wake_at(order->cancel_at, {Wake::Reason::event, kCancellation});
    }
    turn.send(Address::coordinator(), PlaceOrder{std::move(order)});
    next_ = has_reached_limit() ? std::nullopt : stream_.next();
  }
  if (next_) turn.wake_at(next_->arrival, {Wake::Reason::event, kArrival});
}

void Desk::count_size(const Order& order) {
  parts_ += static_cast<double>(order.product->parts.size());
  for (const Part& part : order.product->parts)
    operations_ += static_cast<double>(part.operations.size());
  // The open orders are taken to be of average size.
  const double share = static_cast<double>(recorder_->open_orders()) / static_cast<double>(placed_);
  const double fill = share * std::max(parts_ / kMaxOpenJobs, operations_ / kMaxOpenOperations);
  // An overload is refused before it fills the memory, if it is heading far beyond the limit.
  const bool is_heading_over =
      fill > 1 / kForesight && fill * growth_to_come(order.arrival) > kForesight;
  if (fill <= 1 && !is_heading_over) return;
  throw InputError(
      {},
      fmt::format("at time {}, {} orders are open, and the run would pass the limit of {} parts "
                  "or {} operations at once; simulate fewer orders, or let them arrive more slowly",
                  format_time(order.arrival, scenario_->unit), recorder_->open_orders(),
                  kMaxOpenJobs, kMaxOpenOperations));
}

double Desk::growth_to_come(Time now) const {
  const auto& arrivals = scenario_->arrivals;
  if (!arrivals || !arrivals->count) return 1;
  const bool will_change = arrivals->change && arrivals->change->after > placed_;
  const std::int64_t last =
      will_change ? std::min(arrivals->change->after, *arrivals->count) : *arrivals->count;
  const Duration end = std::min(arrivals->until, scenario_->until).since_zero();
  return std::min(static_cast<double>(last) / static_cast<double>(placed_),
                  end / std::max(now.since_zero(), Duration(1)));
}

void Desk::cancel_orders(Turn& turn) {
  while (!cancellations_.empty() && cancellations_.begin()->first <= turn.now()) {
    turn.send(Address::coordinator(), CancelOrder{cancellations_.begin()->second});
    cancellations_.erase(cancellations_.begin());
  }
}

bool Desk::has_reached_limit() {
  const auto& arrivals = scenario_->arrivals;
  if (!arrivals || arrivals->count) return false;
  stopped_by_overload_ = recorder_->open_orders() >= kMaxOpenOrders;
  const bool endless = arrivals->until == kNever && scenario_->until == kNever;
  return stopped_by_overload_ || (endless && placed_ >= kMaxEndlessOrders);
}

std::string Desk::overload(const Summary& summary) const {
  std::string reason = overload_detector_.overload_reason(summary);
  if (!stopped_by_overload_) return reason;
  return fmt::format("{}{}Arrivals were stopped at the limit of {} open orders.", reason,
                     reason.empty() ? "" : " ", kMaxOpenOrders);
}

}  // namespace takt
