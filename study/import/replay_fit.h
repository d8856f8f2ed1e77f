#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "shop/scenario.h"
#include "study/import/plant_model.h"

// Replays an imported scenario, and compares it with the log. Times are in hours.
namespace takt {

/// A figure of the plant, and the same figure of the replay.
struct RealAndReplayed {
  double real = 0;
  double replayed = 0;
};

/// The comparison under one policy. Flow times count only the orders that the log shows finished.
struct ReplayFit {
  struct Order {
    std::string id;
    std::string product;
    bool is_open = false;
    /// For an open order, until the last end that the log has.
    RealAndReplayed flow_time;
  };
  struct Machine {
    std::string name;
    std::vector<std::string> shifts;
    RealAndReplayed operations;
    /// The share of its time on shift that operations took, from the log's start to its end.
    RealAndReplayed utilisation;
    /// The mean time from the previous operation of the order, or from its arrival, to the start.
    RealAndReplayed wait;
  };

  /// Names the policy, after the words "in a replay".
  std::string policy;
  std::vector<Order> orders;
  /// Sorted by name.
  std::vector<Machine> machines;
  std::int64_t finished_orders = 0;
  /// Both are 0 if no order is finished.
  RealAndReplayed mean_flow_time;
  RealAndReplayed median_flow_time;
  /// The median over the orders of the error in flow time, either way.
  double median_error = 0;
  /// Pearson's correlation of the flow times, unless there are too few or they are all equal.
  std::optional<double> correlation;

  /// The error of the mean flow time, as a share of the real one. It is positive if the replay is
  /// slower.
  double mean_error() const;

  /// Simulates `scenario`, which was made from `log` and `model`. It throws as `simulate` does.
  static ReplayFit measure(const ProductionLog& log, const PlantModel& model,
                           const Scenario& scenario, std::string policy);
};

}  // namespace takt
