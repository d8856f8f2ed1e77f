#pragma once

#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "agents/forecast/forecaster.h"
#include "agents/forecast/known_workloads.h"
#include "agents/routing/routing_rule.h"
#include "agents/slots.h"
#include "agents/stage/bid_round.h"
#include "agents/stage/machine_views.h"

namespace takt {

/// Gathers forecasts for a stage's jobs, many jobs at a time, and puts them to the routing rule.
///
/// A job with an operation in hand ends up with a machine. A job that had operations to choose
/// between comes back, from whichever call settles it, with its choice noted; otherwise calls
/// return null.
class Router {
 public:
  /// All four must outlive it.
  Router(const StageSettings& settings, MachineViews& machines, DispatchRule& dispatch,
         const KnownWorkloads& workloads);

  JobPtr route(JobPtr job, Turn& turn);
  void send_as_planned(JobPtr job, Turn& turn);
  JobPtr on_forecast(MachineId machine, const Forecast& forecast, Turn& turn);
  /// On `Wake::Reason::patience`: decides with the forecasts that have come.
  JobPtr stop_waiting(std::uint64_t token, Turn& turn);
  /// The jobs that have waited because every machine that could do them was silent.
  std::vector<JobPtr> take_stranded() { return std::exchange(stranded_, {}); }
  /// Hands an order's jobs to the coordinator.
  void withdraw(OrderNumber order, Turn& turn);

  RoutingRule& rule() { return *rule_; }

 private:
  JobPtr ask(std::uint64_t token, Turn& turn);
  void forecast_from_statuses(BidRound& round, Time now);
  void add_in_flight(InFlightJobs& in_flight, std::uint64_t seen, BidRound& round,
                     BidRound::Bid& bid, Time now);
  std::span<const Option> list_options(BidRound& round, Time now);
  JobPtr decide(std::uint64_t token, Turn& turn);
  void send_to_machine(BidRound& round, const RoutingInput& input, Turn& turn);
  void announce_decision(const Job& job, const Decision& decision, Turn& turn) const;

  const StageSettings* settings_;
  MachineViews* machines_;
  const KnownWorkloads* workloads_;
  RoutingTraits traits_;
  bool has_statuses_;

  std::unique_ptr<RoutingRule> rule_;
  Forecaster forecaster_;
  Slots<BidRound> bid_rounds_;
  std::vector<JobPtr> stranded_;
  /// Jobs whose operation this stage chose, by the machine that it had in mind. They are routed
  /// anew, so no receipt comes: they count only for enquiries that were already open.
  std::map<MachineId, InFlightJobs> forwarded_;

  std::vector<OperationIndex> ready_;
  std::vector<Option> options_;
  std::vector<const BidRound::Bid*> option_bids_;
  std::vector<Load> loads_;
};

}  // namespace takt
