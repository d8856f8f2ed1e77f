#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "agents/protocol/job.h"
#include "agents/settings.h"

namespace takt {

/// Forward and backward scheduling of one order with infinite capacity. It counts shifts, setups
/// and transport, and gives each operation the machine that is best for it. Where a route has a
/// choice, it takes the first branch. It never changes after construction.
class RouteTimes {
 public:
  /// Returns the working time that a stage needs for the work that is already ahead of the order.
  using QueueTime = std::function<Duration(StageId)>;
  /// Receives an operation's latest start and latest end.
  using Visitor = std::function<void(const Operation&, Time start, Time end)>;

  /// `floor` must not be null. A stage or a machine that it lacks counts as always on shift, and
  /// as having no setups.
  explicit RouteTimes(std::shared_ptr<const FloorSettings> floor);

  /// Whether the floor has every stage and machine that the order names. An order that was accepted
  /// under other settings may name others.
  bool knows(const Order& order) const;
  /// Whether all machines are always on shift, and there are no transport times.
  bool is_continuous() const { return is_continuous_; }
  /// The shifts of the stage at which the order ends. The reference is valid as long as this
  /// object.
  const Calendar& shifts_of(const Order& order) const;

  /// For each part, the latest time at which it can start if the order is to finish by `end` and
  /// nothing waits. A part without a route gets `end`. `visit`, if set, is called for each
  /// operation.
  std::vector<Time> latest_starts(const Order& order, Time end,
                                  const Visitor& visit = nullptr) const;
  /// Returns the value for `Job::latest_ends`. The order must have a due date. `starts` are its
  /// `latest_starts` for that date, which only a part that joins an assembly needs.
  std::vector<Time> latest_ends(const Order& order, PartIndex part,
                                const std::vector<Time>& starts) const;
  /// The earliest of the `latest_starts`.
  Time latest_start(const Order& order, Time end, const Visitor& visit = nullptr) const;
  /// When the order ends if all its parts start at `start`. Without `queue_time`, nothing waits.
  Time earliest_end(const Order& order, Time start, const QueueTime& queue_time = nullptr) const;

 private:
  const MachineProfile& profile_of(MachineId machine) const;
  const Calendar& shifts_of(StageId stage) const;
  /// The processing time plus the setup time from a machine that has no previous operation.
  Duration length_on(const MachineTime& option, const Operation& operation) const;
  /// Returns the part's latest start, given the `starts` of the parts above it. It visits the
  /// part's own operations, from the last to the first.
  Time pass_backward(const Part& part, const std::vector<Time>& starts, Time due,
                     const Visitor& visit) const;

  std::shared_ptr<const FloorSettings> floor_settings_;
  std::vector<const MachineProfile*> profiles_;  // by `MachineId`
  std::vector<const Calendar*> shifts_;          // by `StageId`
  bool is_continuous_;
  MachineProfile unknown_;
};

}  // namespace takt
