#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "agents/agent.h"
#include "shop/scenario.h"

namespace takt {

/// The simulated network between agents, which decides when each message arrives, or that it is
/// lost. Each direction of a link keeps its messages in order and has its own random stream, so the
/// order in which senders are handled changes nothing. `Report` messages use separate links, so
/// that projections do not change the draws of other messages.
///
/// It also measures the decision delay: the time from a stage's first message about a job until a
/// machine has the job. One thread at a time may use it.
class NetworkModel {
 public:
  /// The scenario must outlive it.
  explicit NetworkModel(const Scenario& scenario) : scenario_(&scenario) {}

  /// Returns the arrival time of a message that is sent at `now`, or nothing if it is lost.
  std::optional<Time> transmit(const Letter& letter, Time now);

  /// The mean in microseconds, over the jobs that have reached machines, or 0 if there are none.
  double mean_decision_delay() const { return decisions_ > 0 ? total_delay_ / decisions_ : 0; }

 private:
  struct LinkState {
    const LinkQuality* quality = nullptr;
    Random random;
    Time last_arrival;
    /// The highest packet number so far, which identifies resends.
    std::uint64_t highest_number = 0;
  };
  /// A routing decision whose job has not yet reached a machine.
  struct Routing {
    std::uint64_t job = 0;
    Time began;
    std::optional<std::uint32_t> leg;  ///< It is set once the job has been sent.
  };

  LinkState& link_state(Address from, Address to, bool for_reports);
  void measure_routing(const Letter& letter, LinkState& link, Time now,
                       std::optional<Time> arrival);

  const Scenario* scenario_;
  std::map<std::tuple<Address, Address, bool>, LinkState> links_;
  std::vector<Routing> routings_;  ///< Sorted by job.
  double total_delay_ = 0;
  double decisions_ = 0;
};

}  // namespace takt
