#include "engine/event_scheduler.h"

#include <algorithm>
#include <utility>

namespace takt {
namespace {

bool crosses_network(const Letter& letter) {
  return letter.from.is_agent() && letter.to.is_agent() && letter.from != letter.to;
}

}  // namespace

EventScheduler::EventScheduler(const Scenario& scenario, FinishRound finish_round,
                               TrafficObserver* observer)
    : finish_round_(std::move(finish_round)), observer_(observer) {
  effects_.traces = observer != nullptr;
  if (scenario.network.worst() != LinkQuality()) network_model_.emplace(scenario);
}

void EventScheduler::connect(Address address, Agent& agent) {
  const auto put = [&](auto& list, auto* item) {
    list.resize(std::max<std::size_t>(list.size(), address.index() + 1));
    list[address.index()] = item;
  };
  put(agents_.at(static_cast<std::size_t>(address.role())), &agent);
  if (!network_model_ && observer_ == nullptr && agent.forecast_provider() != nullptr)
    put(forecast_providers_, agent.forecast_provider());
  event_queue_.add({address, now(), {Wake::Reason::boot}});
}

void EventScheduler::run_instant() {
  while (true) {
    if (!round_.empty()) {
      deliver_round();
    } else if (std::vector<Alarm>* alarms = event_queue_.take_due_alarms()) {
      fire_alarms(*alarms);
    } else {
      return;
    }
    if (finish_round_) finish_round_({now(), now()}, effects_);
    for (const Alarm& alarm : effects_.alarms) event_queue_.add(alarm);
    effects_.alarms.clear();
    send_letters();
  }
}

inline void EventScheduler::deliver(Address from, Address to, Message& message, bool is_last) {
  effects_.forecast_providers =
      std::span(forecast_providers_).first(is_last ? forecast_providers_.size() : 0);
  Turn turn(to, {now(), now()}, effects_);
  agents_[static_cast<std::size_t>(to.role())].at(to.index())->handle(from, message, turn);
}

void EventScheduler::deliver_round() {
  const Letter* last = &round_.back();
  if (std::ranges::is_sorted(round_, {}, &Letter::from)) {
    for (Letter& letter : round_) deliver(letter.from, letter.to, letter.message, &letter == last);
  } else {
    by_sender_.clear();
    for (std::uint32_t i = 0; i < round_.size(); ++i) by_sender_.emplace_back(round_[i].from, i);
    std::ranges::sort(by_sender_);
    for (const auto& [from, i] : by_sender_) deliver(from, round_[i].to, round_[i].message, false);
  }
  round_.clear();
}

void EventScheduler::fire_alarms(std::vector<Alarm>& alarms) {
  if (!std::ranges::is_sorted(alarms, {}, &Alarm::owner))
    std::ranges::stable_sort(alarms, {}, &Alarm::owner);
  for (const Alarm& alarm : alarms) {
    std::get<Wake>(wake_) = alarm.wake;
    deliver(alarm.owner, alarm.owner, wake_, &alarm == &alarms.back());
  }
  alarms.clear();
}

void EventScheduler::send_letters() {
  messages_ += std::ranges::count_if(effects_.letters, crosses_network);
  if (network_model_ || observer_ != nullptr) {
    transmit_letters();
  } else {
    std::swap(round_, effects_.letters);
  }
}

void EventScheduler::transmit_letters() {
  for (const RoutingRecord& record : effects_.routings) observer_->on_routing(record);
  effects_.routings.clear();
  for (Letter& letter : effects_.letters) {
    std::optional<Time> at = now();
    if (crosses_network(letter)) {
      if (network_model_) at = network_model_->transmit(letter, now());
      if (observer_ != nullptr) observer_->on_message(letter, now(), at);
    }
    if (at == now()) {
      round_.push_back(std::move(letter));
    } else if (at) {
      event_queue_.add(*at, std::move(letter));
    }
  }
  effects_.letters.clear();
  if (observer_ != nullptr) observer_->on_round_end();
}

}  // namespace takt
