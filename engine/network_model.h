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

/// The simulated network between agents: it says when each letter arrives, if ever. Each link draws
/// its own luck, so the order in which senders are handled changes nothing. Each `Report`
/// takes a wire of its own, so that a projection changes no other letter's luck.
///
/// It also times routing: from a stage's first letter about a job until a machine has the job.
class NetworkModel {
 public:
  /// The scenario must outlive it.
  explicit NetworkModel(const Scenario& scenario) : scenario_(&scenario) {}

  std::optional<Time> transmit(const Letter& letter, Time now);

  /// In microseconds, over the jobs that have been sent to machines.
  double mean_decision_delay() const { return decisions_ > 0 ? total_delay_ / decisions_ : 0; }

 private:
  struct LinkState {
    const LinkQuality* quality = nullptr;
    Random random;
    Time last_arrival;
    std::uint64_t highest_number = 0;  ///< of a packet
  };
  struct Routing {
    std::uint64_t job = 0;
    Time began;
    std::optional<std::uint32_t> leg;  ///< once it has been sent
  };

  LinkState& link_state(Address from, Address to, bool for_reports);
  void measure_routing(const Letter& letter, LinkState& link, Time now,
                       std::optional<Time> arrival);

  const Scenario* scenario_;
  std::map<std::tuple<Address, Address, bool>, LinkState> links_;
  std::vector<Routing> routings_;  // by job
  double total_delay_ = 0;
  double decisions_ = 0;
};

}  // namespace takt
