#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "report/plan_summary.h"
#include "shop/policy.h"
#include "shop/run_record.h"

namespace takt {

/// The figures of one run: `summary.json`. Times are in the scenario's unit.
///
/// Counts cover the whole run. Means cover the `measured` orders: those completed at or after the
/// warm-up. Lateness covers those of them that have a due date. A mean of nothing is 0.
struct Summary {
  // From `Measures`.
  std::int64_t orders = 0;
  std::int64_t completed = 0;
  std::int64_t cancelled = 0;
  std::int64_t unfinished = 0;
  std::int64_t measured = 0;
  std::int64_t with_due_date = 0;  ///< among the measured
  double mean_flow_time = 0;       ///< an order's, from arrival
  double max_flow_time = 0;
  double mean_floor_time = 0;  ///< a job's, from release
  double mean_pool_time = 0;   ///< a job's, from arrival to release
  double mean_assembly_delay = 0;
  double mean_earliness = 0;
  double mean_tardiness = 0;
  double mean_weighted_tardiness = 0;  ///< each order's tardiness times its late cost
  double mean_et = 0;
  /// The mean of earliness plus tardiness over the allowance, where that is above 0.
  double rer = 0;
  double percent_tardy = 0;
  double weighted_percent_tardy = 0;  ///< each order counts as much as its late cost
  double mean_cost = 0;  ///< earliness, tardiness and rejects, each at the order's price
  double rejects = 0;    ///< of the measured orders
  std::optional<double> mean_forecast_error;  ///< absolute; none if nothing was forecast
  std::optional<double> percent_as_promised;  ///< none if nothing was promised
  double mean_promise_width = 0;
  /// What every order, measured or not, did after the warm-up. Rates follow from it and `end`.
  struct AfterWarmUp {
    Time from;
    Duration unit = kMinute;
    std::int64_t completed = 0;
    double time_in_shop = 0;   ///< summed over the orders, from arrival
    double time_on_floor = 0;  ///< the same, from release
  };
  AfterWarmUp after_warm_up;

  // From the host.
  std::int64_t operations = 0;         ///< attempts that ran to their end
  std::int64_t reworks = 0;            ///< those of them that failed
  Time makespan;                       ///< the end of the last such attempt
  Time end;                            ///< when the run stopped
  std::vector<MachineTimes> machines;  ///< by `MachineId`
  std::int64_t messages = 0;           ///< between agents
  double mean_decision_delay = 0;      ///< that the simulated network adds to a routing
  double wall_seconds = 0;
  int processes = 0;  ///< agent processes; 0 in a simulation
  Policy policy;      ///< as used, with every default named
  /// Why the shop is thought unable to keep up, as a sentence for a person. Empty if it can.
  std::string overload;
  std::optional<PlanSummary> plan;  ///< of `takt plan`, which runs no policy

  /// None if no measured order has a due date.
  std::optional<double> percent_on_time() const;
  /// The mean number of open orders, from the warm-up to the `end`.
  double mean_wip() const;
  /// The same, of those that have been released.
  double mean_floor_wip() const;
  /// Orders completed per time unit, from the warm-up to the `end`.
  double throughput() const;

  /// The times of all machines together. A sum too long for a `Duration` stays at the longest.
  MachineTimes machine_time() const;
  /// That of all machines together.
  double utilisation() const;
};

/// Working and setup over the time on shift: 0 to 1.
double utilisation_of(const MachineTimes& times);

}  // namespace takt
