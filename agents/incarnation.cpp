#include "agents/incarnation.h"

#include "shop/check.h"

namespace takt {

void recall_all(const std::vector<Fact>& facts, Agent& agent) {
  std::map<FactKey, const Fact*> in_order;
  for (const Fact& fact : facts) in_order.emplace(key_of(fact), &fact);
  for (const auto& [key, fact] : in_order) agent.recall(*fact);
}

Incarnation::Incarnation(Address self, Agent& agent, const std::vector<Fact>& facts)
    : self_(self), agent_(&agent) {
  recall_all(facts, agent);
  due_.emplace(Wake::Reason::boot, Wake{Wake::Reason::boot});
}

void Incarnation::receive(Address from, Message& message, Clocks clocks) {
  TAKT_CHECK(clocks.link >= last_link_time_, "link time never goes back");
  last_link_time_ = clocks.link;
  Turn turn(self_, clocks, effects_);
  agent_->handle(from, message, turn);
  schedule_alarms();
}

void Incarnation::schedule_alarms() {
  for (const Alarm& alarm : effects_.alarms) {
    (alarm.wake.is_in_link_time() ? in_link_time_ : in_shop_time_).emplace(alarm.at, alarm.wake);
  }
  effects_.alarms.clear();
}

void Incarnation::fire_alarms(Clocks clocks) {
  const auto collect = [this](Alarms& alarms, Time now) {
    for (; !alarms.empty() && alarms.begin()->first <= now; alarms.erase(alarms.begin())) {
      due_.emplace(alarms.begin()->second.reason, alarms.begin()->second);
    }
  };
  while (true) {
    collect(in_shop_time_, clocks.shop);
    collect(in_link_time_, clocks.link);
    if (due_.empty()) return;
    Message wake = due_.extract(due_.begin()).mapped();
    receive(self_, wake, clocks);
  }
}

Clocks Incarnation::next_alarms() const {
  const auto first = [](const Alarms& alarms) {
    return alarms.empty() ? kNever : alarms.begin()->first;
  };
  return {first(in_shop_time_), first(in_link_time_)};
}

}  // namespace takt
