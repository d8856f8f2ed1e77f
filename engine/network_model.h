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

  std::optional<Time> carry(const Letter& letter, Time now);

  /// In microseconds, over the jobs that have been sent to machines.
  double mean_decision_delay() const { return decisions_ > 0 ? waited_ / decisions_ : 0; }

 private:
  struct Wire {
    const LinkQuality* quality = nullptr;
    Random luck;
    Time last_arrival;
    std::uint64_t highest_number = 0;  ///< of a packet
  };
  struct Routing {
    std::uint64_t job = 0;
    Time began;
    std::optional<std::uint32_t> leg;  ///< once it has been sent
  };

  Wire& wire(Address from, Address to, bool for_reports);
  void time_routing(const Letter& letter, Wire& wire, Time now, std::optional<Time> arrival);

  const Scenario* scenario_;
  std::map<std::tuple<Address, Address, bool>, Wire> network_model_;
  std::vector<Routing> routings_;  // by job
  double waited_ = 0;
  double decisions_ = 0;
};

}  // namespace takt
