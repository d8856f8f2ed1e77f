#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "agents/incarnation.h"
#include "support/memory_storage.h"

namespace takt {

/// One agent alone. The test sends it messages and moves its clock, and reads what it has sent and
/// stored. Its background tasks take no time.
class DrivenAgent {
 public:
  /// It boots at `now`, with the facts of an earlier run.
  DrivenAgent(Address self, std::unique_ptr<Agent> agent, const std::vector<Fact>& facts = {},
              Time now = {})
      : self_(self), agent_(std::move(agent)), incarnation_(self, *agent_, facts), now_(now) {
    for (const Fact& fact : facts) journal_.commit({{key_of(fact), fact}});
    end_instant();
  }

  Time now() const { return now_; }
  Agent& agent() { return *agent_; }
  std::vector<Fact> facts() { return journal_.load(); }

  /// From now on, no background task ends.
  void stall_tasks() { runs_tasks_ = false; }

  /// Whether the background tasks throw, so that each gives its fallback.
  void set_tasks_failing(bool failing) { tasks_fail_ = failing; }

  void receive(Address from, Message message) {
    receive_within_instant(from, std::move(message));
    end_instant();
  }

  /// No alarm rings until `end_instant`.
  void receive_within_instant(Address from, Message message) {
    incarnation_.receive(from, message, {now_, now_});
  }

  void end_instant() {
    Effects& effects = incarnation_.effects();
    incarnation_.fire_alarms({now_, now_});
    while (runs_tasks_ && !effects.tasks.empty()) {
      for (const BackgroundTask& task : std::exchange(effects.tasks, {}))
        receive_within_instant(self_, tasks_fail_ ? task.fallback() : task());
      incarnation_.fire_alarms({now_, now_});
    }
    journal_.commit(std::exchange(effects.entries, {}));
  }

  void advance_to(Time end) {
    while (now_ < end) {
      const Clocks next = incarnation_.next_alarms();
      now_ = std::min({next.shop, next.link, end});
      end_instant();
    }
  }

  /// Takes the messages of one type that it has sent, each with its receiver.
  template <typename Body>
  std::vector<std::pair<Address, Body>> take() {
    std::vector<std::pair<Address, Body>> taken;
    std::vector<Letter>& letters = incarnation_.effects().letters;
    for (Letter& letter : std::exchange(letters, {})) {
      if (auto* body = std::get_if<Body>(&letter.message)) {
        taken.emplace_back(letter.to, std::move(*body));
      } else {
        letters.push_back(std::move(letter));
      }
    }
    return taken;
  }

  /// The same, but only their receivers.
  template <typename Body>
  std::vector<Address> take_receivers() {
    std::vector<Address> receivers;
    for (const auto& [to, body] : take<Body>()) receivers.push_back(to);
    return receivers;
  }

 private:
  Address self_;
  std::unique_ptr<Agent> agent_;
  Incarnation incarnation_;
  MemoryStorage journal_;
  Time now_;
  bool runs_tasks_ = true;
  bool tasks_fail_ = false;
};

}  // namespace takt
