#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "agents/agent.h"
#include "engine/event_queue.h"
#include "engine/network_model.h"

namespace takt {

/// Carries messages on the virtual clock.
///
/// Events go by time, then by round within the instant, then by sender, then in the sender's own
/// order; never by arrival. What one round sends makes up the next, and alarms ring only when none
/// is left.
class EventScheduler {
 public:
  /// Appends the effects that parties in other processes still owe for a round.
  using FinishRound = std::function<void(Clocks, Effects&)>;

  /// With a perfect network. All who are connected must outlive it.
  explicit EventScheduler(Time start = {}) : event_queue_(start) {}
  /// With the network of the scenario, which must outlive it too.
  explicit EventScheduler(const Scenario& scenario, FinishRound finish_round = nullptr);

  /// Connects `agent` at `address`, and has it booted now.
  void connect(Address address, Agent& agent);

  Time now() const { return event_queue_.now(); }
  std::optional<Time> next_time() const { return event_queue_.next_time(); }
  /// Handles all that happens now.
  void settle();
  /// Moves on to `next_time`.
  void advance() { event_queue_.advance(round_); }

  /// Those that agents have sent one another, lost ones too.
  std::int64_t messages() const { return messages_ + 2 * effects_.direct_asks; }
  /// As `NetworkModel::mean_decision_delay`.
  double mean_decision_delay() const {
    return network_model_ ? network_model_->mean_decision_delay() : 0;
  }

 private:
  void deliver(Address from, Address to, Message& message, bool is_last);
  void deliver_round();
  void fire_alarms(std::vector<Alarm>& alarms);
  void send_letters();

  std::optional<NetworkModel> network_model_;  // none if no letter is late or lost
  FinishRound finish_round_;
  std::array<std::vector<Agent*>, Address::kRoles> agents_;
  std::vector<ForecastProvider*> forecast_providers_;
  EventQueue event_queue_;
  std::vector<Letter> round_;
  std::vector<std::pair<Address, std::uint32_t>> by_sender_;
  Message wake_;
  Effects effects_;
  std::int64_t messages_ = 0;
};

}  // namespace takt
