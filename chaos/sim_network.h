#pragma once

#include <functional>
#include <list>
#include <map>
#include <set>
#include <utility>

#include "agents/agent.h"
#include "agents/settings.h"
#include "chaos/faults.h"
#include "chaos/timeline.h"

namespace takt {

/// A simulated network that can lose, repeat, delay and reorder messages. It runs on the thread
/// that steps its timeline.
///
/// Messages between an agent and its controller may be lost or delayed, but they keep their order
/// and arrive within `max_message_delay`, because a real host ensures that.
class SimNetwork {
 public:
  /// The probability of each fault, per message.
  struct FaultRates {
    double loss = 0;
    double duplication = 0;
    double delay = 0;
    double reordering = 0;
    Duration longest_delay = kSecond;
  };
  /// A one-way partition: no message passes from an address in the first set to one in the second.
  using Cut = std::pair<std::set<Address>, std::set<Address>>;

  /// The timeline and the counts must outlive it. `deliver` is called when a message arrives.
  SimNetwork(Timeline& timeline, Random random, const LinkTiming& timing, FaultCounts& counts,
             std::function<void(Letter&)> deliver)
      : timeline_(&timeline),
        random_(random),
        max_controller_delay_(timing.max_message_delay()),
        counts_(&counts),
        deliver_(std::move(deliver)) {}

  void send(Letter letter);
  /// Includes the messages that were lost.
  std::uint64_t messages_sent() const { return messages_sent_; }

  void set_rates(const FaultRates& rates) { rates_ = rates; }
  /// Drops the messages that are sent across the cut from now until the link time `until`.
  void cut(Cut cut, Time until);

 private:
  bool draw_fault(Fault fault, double chance);
  void deliver_at(Time time, Letter letter);

  Timeline* timeline_;
  Random random_;
  Duration max_controller_delay_;
  FaultCounts* counts_;
  std::function<void(Letter&)> deliver_;
  FaultRates rates_;
  std::list<Cut> cuts_;
  std::map<std::pair<Address, Address>, Time> last_arrivals_;
  std::uint64_t messages_sent_ = 0;
};

}  // namespace takt
