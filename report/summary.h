#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "report/plan_summary.h"
#include "shop/policy.h"
#include "shop/run_record.h"

namespace takt {

/// See report/past_period.h.
struct PastPeriod;

/// The figures of one run, as in `summary.json`. Times of type `double` are in the scenario's unit.
///
/// Counts cover the whole run. Means cover the `measured` orders: those that were completed at or
/// after the warm-up, and are within the scenario's `measured_orders`. Lateness covers the measured
/// orders that have a due date. The mean of no values is 0.
struct Summary {
  // `Measures` fills in these fields.
  std::int64_t orders = 0;
  std::int64_t completed = 0;
  std::int64_t cancelled = 0;
  std::int64_t unfinished = 0;
  std::int64_t measured = 0;
  std::int64_t with_due_date = 0;  ///< Among the measured orders.
  double mean_flow_time = 0;       ///< Per order, from arrival to completion.
  double max_flow_time = 0;
  double mean_floor_time = 0;      ///< Per job, from its release to its end.
  double mean_pool_time = 0;       ///< Per job, from arrival to release.
  double mean_assembly_delay = 0;  ///< Per part, waiting for the other parts.
  double mean_earliness = 0;
  double mean_tardiness = 0;
  double mean_weighted_tardiness = 0;  ///< Each order's tardiness times its late cost.
  double mean_et = 0;                  ///< Mean earliness plus mean tardiness.
  /// The mean of earliness plus tardiness divided by the allowance, for allowances above 0.
  double rer = 0;
  double percent_tardy = 0;
  double weighted_percent_tardy = 0;  ///< Each order is weighted by its late cost.
  double mean_cost = 0;  ///< Earliness, tardiness and rejects, at the order's own costs.
  double rejects = 0;    ///< The sum over the measured orders.
  /// The mean absolute error. It is empty if no measured order had a forecast.
  std::optional<double> mean_forecast_error;
  /// The share of orders that ended within their promised interval. It is empty if none had one.
  std::optional<double> percent_as_promised;
  double mean_promise_width = 0;
  /// What every order, measured or not, did after the warm-up. Rates follow from it and `end`.
  struct AfterWarmUp {
    Time from;
    Duration unit = kMinute;
    std::int64_t completed = 0;
    double time_in_shop = 0;   ///< The sum over all orders, counted from arrival.
    double time_on_floor = 0;  ///< The sum over all orders, counted from release.
  };
  AfterWarmUp after_warm_up;

  // `RunRecorder` fills in these fields, some from `HostFigures`.
  std::int64_t operations = 0;         ///< Attempts that ran to their end.
  std::int64_t reworks = 0;            ///< How many of those attempts failed.
  Time makespan;                       ///< The end of the last such attempt.
  Time end;                            ///< When the run stopped.
  std::vector<MachineTimes> machines;  ///< By `MachineId`.
  std::int64_t messages = 0;           ///< Messages between agents.
  double mean_decision_delay = 0;      ///< What the simulated network adds to a routing decision.
  double wall_seconds = 0;
  int processes = 0;  ///< The number of agent processes, or 0 in a simulation.
  Policy policy;      ///< The policy that was used, with its defaults filled in.
  /// Why the shop is thought unable to keep up, as a sentence for a person. Empty if it can.
  std::string overload;
  std::optional<PlanSummary> plan;           ///< Only for `takt plan`, which runs no policy.
  std::shared_ptr<const PastPeriod> period;  ///< Only for `takt report`, of a running shop.
  /// Whether the run was of `without_random_events(scenario)`. Its `schedule.csv` then says so.
  bool omits_random_events = false;

  /// Returns nothing if no measured order has a due date.
  std::optional<double> percent_on_time() const;
  /// The mean number of open orders, from the warm-up to the `end`.
  double mean_wip() const;
  /// The mean number of open orders that have been released, over the same period.
  double mean_floor_wip() const;
  /// Orders completed per time unit, from the warm-up to the `end`.
  double throughput() const;

  /// Sums the times of all machines. A sum that would overflow stays at the longest `Duration`.
  MachineTimes machine_time() const;
  /// The utilisation of all machines together.
  double utilisation() const;
};

/// Returns working and setup time as a share of the time on shift, from 0 to 1.
double utilisation_of(const MachineTimes& times);

}  // namespace takt
