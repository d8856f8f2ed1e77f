#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "agents/agent.h"
#include "shop/policy.h"
#include "sim/agenda.h"
#include "sim/crew.h"

namespace takt {

/// Carries messages on the virtual clock, and plays the network between agents.
///
/// Events go by time, then by round within the instant, then by sender, then in the sender's own
/// order; never by arrival. What one round sends makes up the next, and alarms ring only when none
/// is left.
class Switchboard {
 public:
  /// The crew must outlive it, as must all who are connected.
  Switchboard(const Network& network, std::uint64_t seed, Crew& crew);

  /// Connects `party` at the next index of its role, and has it booted at time 0.
  void connect(Address address, Agent& party, const Names& names);

  Time now() const { return agenda_.now(); }
  std::optional<Time> next_time() const { return agenda_.next_time(); }
  /// Handles all that happens now.
  void settle();
  /// Moves on to `next_time`.
  void advance() { agenda_.advance(round_); }

  /// Those that agents have sent one another, lost ones too.
  std::int64_t messages() const { return messages_; }

 private:
  struct Line {
    Agent* party = nullptr;
    Random
        luck;  // the sender's own, so that the order in which senders are handled changes nothing
  };

  Line& line(Address address) {
    return lines_[static_cast<std::size_t>(address.role())].at(address.index());
  }
  void deliver_round();
  void deliver(Letter& letter, Clocks clocks);
  void post_letters();

  Network network_;
  Random luck_;
  Crew* crew_;
  std::array<std::vector<Line>, Address::kRoles> lines_;
  Agenda agenda_;
  std::vector<Letter> round_;
  std::vector<std::pair<Address, std::uint32_t>> by_sender_;
  Effects effects_;
  std::int64_t messages_ = 0;
};

}  // namespace takt
