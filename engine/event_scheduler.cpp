#include "engine/event_scheduler.h"

#include <algorithm>
#include <utility>

#include "shop/check.h"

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
  passes_letters_on_ = !network_model_ && observer == nullptr && !finish_round_;
}

void EventScheduler::connect(Address address, Agent& agent) {
  const auto put = [&](auto& list, auto item) {
    list.resize(std::max<std::size_t>(list.size(), address.index() + 1));
    list[address.index()] = item;
  };
  put(agents_.at(static_cast<std::size_t>(address.role())), &agent);
  if (!network_model_ && observer_ == nullptr && agent.forecast_provider() != nullptr) {
    put(direct_forecasts_, DirectForecasts{agent.forecast_provider()});
    effects_.shortcuts.machines = direct_forecasts_;
  }
  event_queue_.add({address, now(), {Wake::Reason::boot}});
}

[[gnu::flatten]] void EventScheduler::run_instant() {
  allow_direct_asks(true);
  effects_.shortcuts.has_due_alarms = true;
  while (true) {
    if (!round_.empty()) {
      deliver_round();
    } else if (!fire_alarms()) {
      return;
    }
    end_round();
  }
}

void EventScheduler::allow_direct_asks(bool allowed) {
  effects_.shortcuts.is_last_message = allowed && !effects_.shortcuts.machines.empty();
}

void EventScheduler::deliver(Address from, Address to, Message& message) {
  const std::vector<Agent*>& agents = agents_[static_cast<std::size_t>(to.role())];
  TAKT_CHECK(to.index() < agents.size(), "a message goes to a connected address");
  Turn turn(to, {now(), now()}, effects_);
  agents[to.index()]->handle(from, message, turn);
}

void EventScheduler::deliver_round() {
  Letter& last = round_.back();
  if (&last != round_.data()) {
    allow_direct_asks(false);
    if (!std::ranges::is_sorted(round_, {}, &Letter::from)) return deliver_by_sender();
    for (Letter* letter = round_.data(); letter != &last; ++letter)
      deliver(letter->from, letter->to, letter->message);
    allow_direct_asks(true);
  }
  deliver(last.from, last.to, last.message);
  round_.clear();
}

[[gnu::noinline]] void EventScheduler::deliver_by_sender() {
  by_sender_.clear();
  for (std::uint32_t i = 0; i < round_.size(); ++i) by_sender_.emplace_back(round_[i].from, i);
  std::ranges::sort(by_sender_);
  for (const auto& [from, i] : by_sender_) deliver(from, round_[i].to, round_[i].message);
  round_.clear();
  allow_direct_asks(true);
}

bool EventScheduler::fire_alarms() {
  for (const Alarm& alarm : effects_.alarms) event_queue_.add(alarm);
  effects_.alarms.clear();
  std::vector<Alarm>* alarms = event_queue_.take_due_alarms();
  effects_.shortcuts.has_due_alarms = event_queue_.has_due_alarms();
  if (alarms == nullptr) return false;
  if (alarms->size() > 1) [[unlikely]]
    fire_all_but_last(*alarms);
  fire(alarms->back());
  alarms->clear();
  return true;
}

[[gnu::noinline]] void EventScheduler::fire_all_but_last(std::vector<Alarm>& alarms) {
  if (!std::ranges::is_sorted(alarms, {}, &Alarm::owner))
    std::ranges::stable_sort(alarms, {}, &Alarm::owner);
  allow_direct_asks(false);
  for (const Alarm& alarm : std::span(alarms).first(alarms.size() - 1)) fire(alarm);
  allow_direct_asks(true);
}

void EventScheduler::fire(const Alarm& alarm) {
  std::get<Wake>(wake_) = alarm.wake;
  deliver(alarm.owner, alarm.owner, wake_);
}

void EventScheduler::end_round() {
  if (passes_letters_on_) {
    for (const Letter& letter : effects_.letters) messages_ += crosses_network(letter) ? 1 : 0;
    if (!effects_.letters.empty()) round_.swap(effects_.letters);
  } else {
    transmit_letters();
  }
}

[[gnu::noinline]] void EventScheduler::transmit_letters() {
  if (finish_round_) finish_round_({now(), now()}, effects_);
  for (const RoutingRecord& record : effects_.routings) observer_->on_routing(record);
  effects_.routings.clear();
  for (Letter& letter : effects_.letters) {
    std::optional<Time> at = now();
    if (crosses_network(letter)) {
      ++messages_;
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
