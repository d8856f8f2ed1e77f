#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "agents/protocol/job.h"
#include "agents/settings.h"

namespace takt {

/// Passes through an order's routes in working time, with setups and transport, as if each
/// operation had the machine that suits it best. A route with choices is taken as it is written.
class RouteTimes {
 public:
  /// The working time for which an operation waits at a stage.
  using QueueTime = std::function<Duration(StageId)>;
  /// Is told when an operation must start and end at the latest.
  using Visitor = std::function<void(const Operation&, Time start, Time end)>;

  explicit RouteTimes(std::shared_ptr<const FloorSettings> floor);

  /// Whether all machines always work, and jobs move in no time.
  bool is_continuous() const { return is_continuous_; }
  /// The working time of the stage at which the order ends. The reference lives as long as this.
  const Calendar& shifts_of(const Order& order) const;

  /// As `Job::latest_ends`. The order must have a due date.
  std::vector<Time> latest_ends(const Order& order, PartIndex part) const;
  /// The latest start of any of its parts at which the order, with no waiting, ends by `end`.
  Time latest_start(const Order& order, Time end, const Visitor& visit = nullptr) const;
  /// When the order ends if all its parts start at `start`. With no `queue_time`, nothing waits.
  Time earliest_end(const Order& order, Time start, const QueueTime& queue_time = nullptr) const;

 private:
  const MachineProfile& profile_of(MachineId machine) const {
    return *profiles_.at(machine.index());
  }
  /// With its setup from an empty machine.
  Duration length_on(const MachineTime& option, const Operation& operation) const;
  /// Returns the part's latest start. It visits the part's own operations, the last first.
  Time pass_backward(const Product& product, PartIndex index, Time due, const Visitor& visit) const;

  std::shared_ptr<const FloorSettings> floor_settings_;
  std::vector<const MachineProfile*> profiles_;  // by `MachineId`
  std::vector<const Calendar*> shifts_;          // by `StageId`
  bool is_continuous_;
};

}  // namespace takt
