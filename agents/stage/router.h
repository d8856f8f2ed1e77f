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

/// Runs the bid rounds of a stage, many at a time: it collects forecasts for a job, and passes them
/// to the routing rule. It owns the rule, and the jobs whose rounds are open.
///
/// A job that has a current operation is dispatched to a machine. For a job that has none, the
/// round chooses the operation, and the call that ends the round returns the job. In all other
/// cases, the calls that return a `JobPtr` return null.
class Router {
 public:
  /// All four arguments must outlive the router.
  Router(const StageSettings& settings, MachineViews& machines, DispatchRule& dispatch,
         const KnownWorkloads& workloads);

  /// Begins a round for the job. The round ends at once if no answer has to be awaited.
  JobPtr route(JobPtr job, Turn& turn);
  /// Dispatches the job to a machine of this stage that can do it, without a round.
  void send_to(MachineId id, JobPtr job, Turn& turn);
  JobPtr on_forecast(MachineId machine, const Forecast& forecast, Turn& turn);
  /// Handles the timeout `Wake::Reason::patience`: if the round is still open, it decides with the
  /// forecasts that have arrived.
  JobPtr stop_waiting(std::uint64_t token, Turn& turn);
  /// Removes and returns the jobs for which every eligible machine was silent, out of use or
  /// broken.
  std::vector<JobPtr> take_stranded() { return std::exchange(stranded_, {}); }
  /// Removes and returns an order's jobs.
  std::vector<JobPtr> withdraw(OrderNumber order);

  RoutingRule& rule() { return *rule_; }

 private:
  JobPtr open_round(JobPtr job, Turn& turn);
  void dispatch_directly(JobPtr job, Turn& turn);
  std::span<Option> without_broken(std::span<Option> options) const;
  JobPtr ask(std::uint64_t token, Turn& turn);
  void forecast_from_statuses(BidRound& round, Time now);
  void add_in_flight(InFlightJobs& in_flight, std::uint64_t seen, BidRound& round,
                     BidRound::Bid& bid, Time now);
  std::span<const Option> list_options(BidRound& round, Time now);
  bool waits_for_repair(const BidRound& round, std::size_t options);
  JobPtr decide(std::uint64_t token, Turn& turn);
  void send_to_machine(BidRound& round, const RoutingInput& input, Turn& turn);
  void trace_choice(const BidRound& round, const RoutingInput& input, std::size_t chosen,
                    Turn& turn) const;
  /// Asks the rule, announces its decision, and returns the index of the option.
  std::size_t choose_machine(const RoutingInput& input, Turn& turn);
  void announce_decision(const Job& job, const Decision& decision, Turn& turn) const;

  const StageSettings* settings_;
  MachineViews* machines_;
  const KnownWorkloads* workloads_;
  StageId id_;
  bool has_transport_;
  bool sends_outlooks_;  ///< If not, the coordinator makes the forecasts.
  bool agents_may_die_;
  RoutingTraits traits_;
  bool has_statuses_;
  bool always_asks_;  ///< Whether it asks every machine for every job, and no agent can crash.

  std::unique_ptr<RoutingRule> rule_;
  Forecaster forecaster_;
  Slots<BidRound> bid_rounds_;
  std::vector<JobPtr> stranded_;
  /// The jobs whose operation this stage has chosen, by the machine of the chosen option. Such a
  /// job is routed again at the operation's stage, so no receipt comes for it. It counts only in
  /// the bid rounds that were already open.
  std::map<MachineId, InFlightJobs> forwarded_;

  std::vector<OperationIndex> ready_;
  std::vector<Option> options_;
  std::vector<const BidRound::Bid*> option_bids_;  ///< Parallel to `options_`.
  std::vector<Load> loads_;
};

}  // namespace takt
