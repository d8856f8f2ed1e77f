#pragma once

#include <map>
#include <vector>

#include "agents/agent.h"

namespace takt {

/// Restores `facts`, which may be in any order, into the agent, in the order of their keys.
void recall_all(const std::vector<Fact>& facts, Agent& agent);

/// One run of an agent, from its start until it stops, under a host whose two clocks differ. It
/// keeps the agent's alarms, and the effects that the host has not yet carried out.
///
/// The clocks must not go back from one call to the next. One thread at a time may use it.
/// Exceptions from the agent pass through, and the host must then discard the incarnation.
class Incarnation {
 public:
  /// Restores `facts`, which may be in any order, into the agent. The agent must outlive the
  /// incarnation, and boots at the first `fire_alarms`.
  Incarnation(Address self, Agent& agent, const std::vector<Fact>& facts = {});

  /// Delivers one message. Call `fire_alarms` before the first message, and after each batch of
  /// messages.
  void receive(Address from, Message& message, Clocks clocks);
  /// Fires the alarms that are due, in the order of `Wake::Reason`, until none is due. That
  /// includes the alarms that the agent sets meanwhile.
  void fire_alarms(Clocks clocks);

  /// The time of the next alarm on each clock, or `kNever` for a clock that has none.
  Clocks next_alarms() const;
  /// The host removes the messages, entries and tasks that it has carried out.
  Effects& effects() { return effects_; }
  const Effects& effects() const { return effects_; }

 private:
  using Alarms = std::multimap<Time, Wake>;

  void schedule_alarms();

  Address self_;
  Agent* agent_;
  Effects effects_{.has_journal = true, .runs_tasks = true};
  Time last_link_time_;
  Alarms in_shop_time_;
  Alarms in_link_time_;
  std::multimap<Wake::Reason, Wake> due_;
};

}  // namespace takt
