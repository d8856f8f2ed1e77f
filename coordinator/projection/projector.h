#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "agents/agent.h"
#include "coordinator/order_book.h"
#include "coordinator/projection/job_tracker.h"
#include "coordinator/projection/quoter.h"
#include "coordinator/route_times.h"

namespace takt {

/// Makes the coordinator's forecasts and promises from projections. It tracks the floor, decides
/// when a projection is due, and quotes dates from the last result.
///
/// One projection runs at a time, and orders that arrive together share one. A budget limits their
/// total cost to a multiple of the operations that the shop really does. When it is used up, a new
/// order gets an estimate instead. In a live shop, a new order starts a projection regardless.
///
/// Only the coordinator's thread may use it. The task that `start` returns may run on any thread.
class Projector {
 public:
  /// `settings` must have a `floor`. `times` must outlive the projector.
  /// `is_just_in_time` says that the release rule delays orders so that they end near their due
  /// dates.
  Projector(const CoordinatorSettings& settings, const RouteTimes& times, bool is_just_in_time);

  JobTracker& tracker() { return tracker_; }
  const JobTracker& tracker() const { return tracker_; }
  const std::shared_ptr<const FloorSettings>& floor() const { return floor_settings_; }
  const Projected& last() const { return last_; }
  void on_report(Address from, const Report& report, Time now);
  void on_contact(const Contact& contact, Time now);
  /// The order's last projection and its promise no longer count.
  void on_revise(const Revise& revise);
  void on_use(const MachineUse& use);
  /// A new projection is due, and the errors of the open promises teach nothing.
  void on_clock_step(Duration step);
  /// Call this at each heartbeat of a live shop. It adds to the budget, and checks whether the last
  /// projection is out of date.
  void on_heartbeat(Time now);
  /// Starts to track a job that has done no operation yet. `released` is `kNever` for a job that
  /// has not been released.
  void add(JobPtr job, Time released);
  /// Stops tracking the order, and learns from the error of its promise. Without a `completion`,
  /// the order was cancelled or scrapped, and nothing is learned.
  void close(OrderNumber number, std::optional<Time> completion);

  /// Whether a new projection should start: none is running, the last is out of date, and the
  /// budget allows one. Pass `drives_release` if release waits for projections, which makes them
  /// more frequent.
  bool is_due(bool drives_release) const;
  /// Marks the last projection as out of date, because release times have changed.
  void request_repeat() { is_stale_ = true; }
  bool is_running() const { return is_running_; }
  /// Returns the task that projects the current state. No projection may be running. Pass the
  /// task's result to `on_projection`. `expected_release` gives the release time of a job in the
  /// pool.
  BackgroundTask start(Time now, const std::function<Time(const Job&)>& expected_release);
  void on_projection(const Projected& result);
  /// Whether the order has nothing to gain from waiting for a projection: the last one to finish
  /// started after the order arrived, and after its last revision.
  bool has_seen(OrderNumber number) const { return number < first_unseen_ && !is_revised(number); }
  /// Returns null unless the order ended in the last projection, and has not been revised since.
  const ProjectedOrder* find(OrderNumber number) const;

  /// Quotes from the last projection if the order ended in it, and otherwise from an estimate. An
  /// order that just-in-time release still delays is quoted from its due date. `release` is when
  /// the order is expected to leave the pool. A `binding` quote is a promise, and `close` learns
  /// from its error.
  Promise quote(const BookedOrder& order, Time release, Time now, bool binding);
  /// Returns the date that `quote` would give an open order.
  Time forecast(const BookedOrder& order, Time release, Time now) const;

  /// What `quote` would give for an order that has this result in some other projection.
  Promise quote(const Order& spec, const ProjectedOrder& projected, Time now) const;

  // These two save and restore the learned parameters. `list` appends them, and `recall` ignores a
  // parameter that is not its own.
  void list(std::vector<LearnedParameter>& learned_parameters) const;
  void recall(const LearnedParameter& parameter);

 private:
  /// What a quote is based on. Each source has different errors, so each has its own `Quoter`.
  enum Source : std::uint8_t { from_projection, from_estimate, from_due_date, source_count };

  bool is_revised(OrderNumber number) const {
    return revised_.contains(number) || revised_in_running_.contains(number);
  }
  /// `projected` may be null.
  std::pair<Source, Quoter::Basis> basis_of(const Order& spec, const ProjectedOrder* projected,
                                            Time release, Time now) const;
  /// The cost of projecting the current state, in operations.
  std::int64_t cost() const;
  void add_credit(std::int64_t operations);

  /// It is shared with the background tasks.
  std::shared_ptr<const FloorSettings> floor_settings_;
  const RouteTimes* times_;
  bool is_live_;
  /// Whether release delays orders so that they end shortly before their due dates.
  bool is_just_in_time_;
  JobTracker tracker_;
  std::array<Quoter, source_count> quoters_;

  Projected last_;
  bool is_running_ = false;
  /// Whether an order has been added, or a planner has changed something, since the last projection
  /// started.
  bool has_new_order_ = false;
  /// Whether release times have moved, or a heartbeat has found a change.
  bool is_stale_ = false;
  /// The operations that have finished since the last projection started.
  std::size_t finished_operations_ = 0;
  /// Whether anything has happened on the floor since the last projection started.
  bool has_changed_ = false;
  /// The heartbeats since the last projection started.
  int age_ = 0;
  /// The orders that were revised after the last projection started, and those for which the
  /// running one is the first since their revision.
  std::set<OrderNumber> revised_;
  std::set<OrderNumber> revised_in_running_;
  OrderNumber next_number_ = 0;
  /// The orders below this number were in a projection that has started, or have their promise.
  OrderNumber first_new_order_ = 0;
  /// The value of `first_new_order_` when the last projection finished.
  OrderNumber first_unseen_ = 0;
  /// The remaining budget, in projected operations. It may be negative.
  std::int64_t credit_;
};

}  // namespace takt
