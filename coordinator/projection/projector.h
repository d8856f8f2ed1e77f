#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "agents/agent.h"
#include "coordinator/order_book.h"
#include "coordinator/projection/job_tracker.h"
#include "coordinator/projection/quoter.h"
#include "coordinator/route_times.h"

namespace takt {

/// The coordinator's forecasts and promises. It follows the floor, decides when to project it, and
/// quotes from the result.
///
/// Orders that come together share a projection, and one runs at a time. Their cost is held to a
/// multiple of the shop's own operations; an order that finds none to spend is given an estimate.
class Projector {
 public:
  /// `settings` must have a floor, and `times` must outlive it.
  Projector(const CoordinatorSettings& settings, const RouteTimes& times);

  JobTracker& tracker() { return tracker_; }
  void on_report(Address from, const Report& report, Time now);
  void on_contact(const Contact& contact, Time now);
  /// At each heartbeat of a running shop.
  void on_heartbeat(Time now);
  /// A job as it is before its first operation. `released` is `kNever` unless it has gone out.
  void add(const Job& job, Time released);
  /// With no completion, the order was given up.
  void close(OrderNumber number, std::optional<Time> completion);

  /// Whether the last projection is out of date, and there are operations to spend on another.
  /// `drives_release` says that release depends on it.
  bool is_due(bool drives_release) const;
  /// Asks for another projection of the same state, as release times have changed.
  void request_repeat() { is_stale_ = true; }
  bool is_running() const { return is_running_; }
  /// Its result is to be passed to `hear`.
  BackgroundTask start(Time now, const std::function<Time(const Job&)>& expected_release);
  void on_projection(const Projected& result);
  /// Whether the last projection to end held the order.
  bool has_seen(OrderNumber number) const { return number < first_unseen_; }

  /// By the last projection if that saw the order end, and otherwise an estimate. `release` is when
  /// it is to leave the pool. A `binding` quote is a promise, and it will learn from its error.
  Promise quote(const BookedOrder& order, Time release, Time now, bool binding);
  /// The date of such a quote, for an order that is open.
  Time forecast(const BookedOrder& order, Time release, Time now) const;

  void list(std::vector<LearnedParameter>& learned_parameters) const;
  void recall(const LearnedParameter& parameter);

 private:
  /// What a quote starts from. Each errs in its own way, and so has its own quoter.
  enum Source : std::uint8_t { from_projection, from_estimate, from_due_date, source_count };

  const ProjectedOrder* find(OrderNumber number) const;
  std::pair<Source, Quoter::Basis> basis_of(const BookedOrder& order, Time release, Time now) const;
  std::int64_t cost() const;
  void add_credit(std::int64_t operations);

  std::shared_ptr<const FloorSettings> floor_settings_;  // chores share it
  const RouteTimes* times_;
  bool is_live_;
  bool is_just_in_time_;  // release is just in time
  JobTracker tracker_;
  std::array<Quoter, source_count> quoters_;

  Projected last_;
  bool is_running_ = false;
  bool has_new_order_ = false;           // of an order
  bool is_stale_ = false;                // releases have moved, or a heartbeat found a change
  std::size_t finished_operations_ = 0;  // of operations, since the last began
  bool has_changed_ = false;
  OrderNumber next_number_ = 0;
  OrderNumber first_new_order_ = 0;  // that the last to begin did not hold
  OrderNumber first_unseen_ = 0;
  std::int64_t credit_;  // in operations
};

}  // namespace takt
