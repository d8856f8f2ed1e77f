#pragma once

#include <map>
#include <vector>

#include "agents/agent.h"

namespace takt {

/// One life of an agent under a host whose two clocks differ: the agent, the alarms that it has
/// set, and the effects that the host has yet to carry out. Clocks never fall from call to call.
class Incarnation {
 public:
  /// The agent must outlive it. It hands the agent `facts`, in any order, and boots it at the first
  /// `ring`.
  Incarnation(Address self, Agent& agent, const std::vector<Fact>& facts = {});

  /// Call `ring` once before the first, and after each batch.
  void receive(Address from, Message& message, Clocks clocks);
  /// Rings the alarms that are due, by reason, and then any that those set for now.
  void ring(Clocks clocks);

  /// When `ring` is next due, on either clock; `kNever` where there is no alarm.
  Clocks next_alarms() const;
  /// The host removes the letters, entries and chores that it has dealt with.
  Effects& effects() { return effects_; }
  const Effects& effects() const { return effects_; }

 private:
  using Alarms = std::multimap<Time, Wake>;

  void schedule_alarms();

  Address self_;
  Agent* agent_;
  Effects effects_{.keeps_facts = true, .runs_tasks = true};
  Time last_link_time_;
  Alarms in_shop_time_;
  Alarms in_link_time_;
  std::multimap<Wake::Reason, Wake> due_;
};

}  // namespace takt
