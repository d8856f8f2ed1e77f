#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "agents/agent.h"
#include "sim/agenda.h"
#include "sim/crew.h"
#include "sim/wires.h"

namespace takt {

/// Carries messages on the virtual clock.
///
/// Events go by time, then by round within the instant, then by sender, then in the sender's own
/// order; never by arrival. What one round sends makes up the next, and alarms ring only when none
/// is left.
class Switchboard {
 public:
  /// The scenario and the crew must outlive it, as must all who are connected.
  Switchboard(const Scenario& scenario, Crew& crew);

  /// Connects `party` at the next index of its role, and has it booted at time 0.
  void connect(Address address, Agent& party);

  Time now() const { return agenda_.now(); }
  std::optional<Time> next_time() const { return agenda_.next_time(); }
  /// Handles all that happens now.
  void settle();
  /// Moves on to `next_time`.
  void advance() { agenda_.advance(round_); }

  /// Those that agents have sent one another, lost ones too.
  std::int64_t messages() const { return messages_ + 2 * effects_.consultations; }
  const Wires& wires() const { return wires_; }

 private:
  void deliver(Address from, Address to, Message& message, bool is_last);
  void deliver_round();
  void ring(std::vector<Alarm>& alarms);
  void post_letters();

  bool is_perfect_;  // no letter is late or lost
  Wires wires_;
  Crew* crew_;
  bool crew_lags_;
  std::array<std::vector<Agent*>, Address::kRoles> parties_;
  std::vector<Adviser*> advisers_;
  Agenda agenda_;
  std::vector<Letter> round_;
  std::vector<std::pair<Address, std::uint32_t>> by_sender_;
  Message wake_;
  Effects effects_;
  std::int64_t messages_ = 0;
};

}  // namespace takt
