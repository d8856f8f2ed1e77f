#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "agents/agent.h"
#include "engine/event_queue.h"
#include "engine/network_model.h"
#include "engine/traffic_observer.h"

namespace takt {

/// The discrete-event loop: a host that delivers messages and alarms on the virtual clock. To run
/// it, `connect` every address that will receive a message, and then call `run_instant` and
/// `advance` alternately.
///
/// The order of events is deterministic: by time, then by round within the instant, then by sender,
/// and then in the order of sending. The messages that one round sends make up the next round.
/// Alarms fire only when no message is left.
///
/// The connected agents must outlive the scheduler. One thread at a time may use it. An exception
/// from an agent passes through, and the run cannot continue after it.
class EventScheduler {
 public:
  /// A function that runs after each round, and appends the effects of agents in other processes.
  using FinishRound = std::function<void(Clocks, Effects&)>;

  /// Uses a perfect network, with no delay and no loss.
  explicit EventScheduler(Time start = {}) : event_queue_(start) {}
  /// Uses the network of the scenario, which must outlive the scheduler, as must any
  /// `observer`. Under an observer, every forecast is asked for by message.
  explicit EventScheduler(const Scenario& scenario, FinishRound finish_round = nullptr,
                          TrafficObserver* observer = nullptr);

  /// Connects `agent` at `address`, and sets its boot alarm for the present instant.
  void connect(Address address, Agent& agent);

  Time now() const { return event_queue_.now(); }
  /// The time of the first event after this instant, if there is one.
  std::optional<Time> next_time() const { return event_queue_.next_time(); }
  /// Whether there is such an event, and it is no later than `limit`.
  bool has_event_by(Time limit) const { return event_queue_.has_event_by(limit); }
  /// See `EventQueue::next_time_of`.
  Time next_time_of(bool (*counts)(const Alarm*)) const {
    return event_queue_.next_time_of(counts);
  }
  /// Delivers all messages and fires all alarms of the present instant, until none is left.
  void run_instant();
  /// Moves the clock to `next_time`, which must exist.
  void advance() { event_queue_.advance(round_); }

  /// The number of messages that agents have sent to one another, including lost ones. A direct
  /// request for a forecast counts as two.
  std::int64_t messages() const { return messages_ + 2 * effects_.direct_asks; }
  /// See `NetworkModel::mean_decision_delay`. It is 0 on a perfect network.
  double mean_decision_delay() const {
    return network_model_ ? network_model_->mean_decision_delay() : 0;
  }

 private:
  /// Direct forecasts are allowed only when no other message of the round is left.
  void allow_direct_asks(bool allowed);
  void deliver(Address from, Address to, Message& message);
  void deliver_round();
  void deliver_by_sender();
  /// Fires the due alarms of the first reason that has any, and returns whether there were any.
  bool fire_alarms();
  /// It first sorts the alarms by owner.
  void fire_all_but_last(std::vector<Alarm>& alarms);
  void fire(const Alarm& alarm);
  void end_round();
  void transmit_letters();

  std::optional<NetworkModel> network_model_;  ///< It is empty for a perfect network.
  /// Whether the messages of a round simply become the next round.
  bool passes_letters_on_ = true;
  FinishRound finish_round_;
  TrafficObserver* observer_ = nullptr;
  std::array<std::vector<Agent*>, Address::kRoles> agents_;
  std::vector<DirectForecasts> direct_forecasts_;
  EventQueue event_queue_;
  std::vector<Letter> round_;
  std::vector<std::pair<Address, std::uint32_t>> by_sender_;
  Message wake_;
  Effects effects_;
  std::int64_t messages_ = 0;
};

}  // namespace takt
