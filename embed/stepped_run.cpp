#include "embed/stepped_run.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "shop/order_stream.h"

namespace takt::embed {

SteppedRun::SteppedRun(std::shared_ptr<const Scenario> scenario, SuppliedRules rules,
                       RunOptions options, const std::string& objective)
    : objective_(objective, *scenario),
      fiber_([this, scenario = std::move(scenario), rules = std::move(rules),
              options = std::move(options)]() mutable {
        const auto route = [this](RoutingChoice&& choice) {
          const auto [count, now] = std::pair(choice.options.size(), choice.now);
          return Decision{pause_for(std::move(choice), count, now)};
        };
        const auto pick = [this](DispatchChoice&& choice) {
          const auto [count, now] = std::pair(choice.queue.size(), choice.now);
          return pause_for(std::move(choice), count, now);
        };
        if (rules.routing && !rules.routing->make) rules.routing->make = [=] { return route; };
        if (rules.dispatch && !rules.dispatch->make) {
          rules.dispatch->make = [=] { return pick; };
          rules.dispatch->answers_forecasts = false;
        }
        event_ = simulate_with(scenario, std::move(rules), options, {}, &objective_);
      }) {}

SteppedRun::Event SteppedRun::advance(std::size_t answer) {
  if (answer >= alternatives_) throw std::out_of_range("the choice has no such alternative");
  answer_ = answer;
  fiber_.resume();
  return std::move(event_);
}

std::size_t SteppedRun::pause_for(Event choice, std::size_t alternatives, Time now) {
  if (alternatives == 1) return 0;
  event_ = std::move(choice);
  alternatives_ = alternatives;
  now_ = now;
  fiber_.pause();
  return answer_;
}

ShopSample sample_shop(const Scenario& scenario) {
  constexpr int kOrders = 1000;
  constexpr std::size_t kMostBranchOptions = 256;
  ShopSample sample;
  std::size_t& most = sample.most_routing_options;
  for (const Stage& stage : scenario.plant.stages) most = std::max(most, stage.machines.size());
  const auto consider = [&](const Order& order) {
    sample.has_due_dates = sample.has_due_dates || order.due != kNever;
    for (const Part& part : order.product->parts) {
      if (part.is_plain()) continue;
      std::size_t options = 0;
      for (const Operation& operation : part.operations) options += operation.times.size();
      most = std::max(most, std::min(options, kMostBranchOptions));
    }
  };
  for (const Order& order : scenario.orders) consider(order);
  OrderStream stream(scenario, OrderStream::Times::as_written);
  for (int count = 0; scenario.arrivals && count < kOrders; ++count) {
    const std::optional<Order> order = stream.next();
    if (!order) break;
    consider(*order);
  }
  return sample;
}

}  // namespace takt::embed
