#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>

#include "agents/agent.h"
#include "agents/settings.h"
#include "coordinator/due_date_quoter.h"
#include "coordinator/order_book.h"
#include "coordinator/projection/projector.h"
#include "coordinator/release/floor_view.h"
#include "coordinator/release/pool.h"
#include "coordinator/release/release_router.h"
#include "coordinator/release/release_rule.h"
#include "coordinator/route_times.h"

namespace takt {

/// Whether the policy needs the coordinator to track the work on the floor. If so, machines and
/// stages must send it `Progress`.
bool coordinator_counts_work(const Policy& policy);

/// The agent that accepts orders, gives them promises and forecasts, and releases their jobs from
/// the pool to the floor. Released work needs nothing more from it, because an assembly is sent to
/// its stage together with the release of its last part.
///
/// It does not validate orders. On the wall clock, `CoordinatorService` wraps it and does that. As
/// with every `Agent`, one thread at a time may use it.
class Coordinator final : public Agent {
 public:
  /// It keeps no reference to `settings`. It throws `InputError` for an unknown rule or parameter.
  explicit Coordinator(const CoordinatorSettings& settings);

  void handle(Address from, Message& message, Turn& turn) override;
  void recall(const Fact& fact) override;

  const OrderBook& book() const { return book_; }
  std::size_t pooled_jobs() const { return pool_.size(); }
  /// When the order is now expected to be complete. For a closed order, it returns a forecast from
  /// before the order was closed.
  Time forecast(const BookedOrder& order, Time now) const;
  /// Whether forecasts and promises come from projections.
  bool projects() const { return projector_ != nullptr; }
  /// Whether the order's promise is not final yet, because it waits for a projection.
  bool awaits_projection(OrderNumber number) const { return awaiting_promise_.contains(number); }

  /// Adds an order to the book and its jobs to the pool. The order must have a new id, and its
  /// processing times must already be drawn.
  void accept(std::shared_ptr<const Order> spec, Turn& turn);
  /// Makes the order's promise final, from the best forecast that exists now. Call it before the
  /// promise is reported to anyone. It does nothing if the promise is already final.
  void finalize_promise(OrderNumber number, Turn& turn);
  /// Takes the order's jobs from the pool, and asks the stages to return the others. The order is
  /// closed once none is on the floor. It does nothing if the order is unknown, closed or
  /// cancelled.
  void cancel(OrderNumber number, bool scrapped, Turn& turn);

  // The functions for a running shop's changes, which are defined in changes.cpp.

  /// Gives an open order that is not cancelled new terms, or pauses or resumes it. `spec` must have
  /// the same routes as before. Unless the order is paused, it gets a new promise.
  void revise(OrderNumber number, std::shared_ptr<const Order> spec, bool paused, Turn& turn);
  /// Plans with the machine's new use. Call it after a change, and whenever it may have gone out of
  /// use or come back.
  void set_use(const MachineUse& use, Turn& turn);
  /// Takes an event of the type `operation_finished`.
  void note_finished(const HistoryEvent& event);
  /// Destroys a closed order, which is now in the archive.
  void forget(OrderNumber number) { book_.forget(number); }
  /// Stores each order that has changed, once. Call it at the end of a turn in which any function
  /// but `handle` was called.
  void store_changes(Turn& turn);

  /// Null if the coordinator does not project.
  const Projector* projector() const { return projector_.get(); }
  /// The state from which a projection would start now. The coordinator must project.
  ShopState state(Time now) const;
  /// The jobs that `spec` would have as the next order, with their expected releases.
  std::vector<ShopState::JobState> jobs_of(const std::shared_ptr<const Order>& spec, Time now);
  /// The promise that `spec` would get without a projection.
  Promise estimate(const std::shared_ptr<const Order>& spec, Time now);
  /// When `spec` would end in an empty shop.
  Time earliest_end(const Order& spec, Time now) const;

 private:
  class RuleContext;
  /// Marks an alarm of `Wake::Reason::release` that starts a projection, and not a review.
  static constexpr std::uint64_t kProjectionToken = 1;
  /// Marks one for the orders in `fixed_releases_`.
  static constexpr std::uint64_t kFixedReleaseToken = 2;

  /// The total lateness of a product's completed orders, in microseconds, and their number.
  struct LatenessTotal {
    double sum = 0;
    double orders = 0;
  };

  void on(Address from, PlaceOrder& request, Turn& turn);
  void on(Address from, const CancelOrder& request, Turn& turn);
  void on(Address from, const Handover& handover, Turn& turn);
  void on(Address from, const Progress& progress, Turn& turn);
  void on(Address from, Status& status, Turn& turn);
  void on(Address from, const Outlook& outlook, Turn& turn);
  void on(Address from, const Feedback& feedback, Turn& turn);
  void on(Address from, const Contact& contact, Turn& turn);
  void on(Address from, const Underway& underway, Turn& turn);
  void on(Address from, const Programme& proposal, Turn& turn);
  void on(Address from, const Report& report, Turn& turn);
  void on(Address from, const Projected& projected, Turn& turn);
  void on(Address from, const ClockStep& step, Turn& turn);
  void on(Address from, const Wake& wake, Turn& turn);

  /// Registers the order's jobs with the projector.
  void track(const BookedOrder& order);
  /// Adds the order's unreleased jobs that need no parts to the pool, and registers the order with
  /// the release rule. An order with a fixed release goes to `fixed_releases_` instead.
  void add_to_pool(const BookedOrder& order);
  /// Undoes `add_to_pool`.
  void take_from_pool(const BookedOrder& order, Turn& turn);
  /// The time at which the order leaves the pool, if the release rule has no say.
  std::optional<Time> fixed_release(const Order& spec) const {
    if (!follows_plan_) return spec.fixed_release();
    if (fits_settings(spec)) return std::nullopt;
    return spec.fixed_release().value_or(spec.arrival);
  }
  /// False for an order from other settings that names an unknown stage or machine. It is neither
  /// projected nor planned, and the floor does as much of it as it can.
  bool fits_settings(const Order& spec) const {
    return !is_live_ || !route_times_ || route_times_->knows(spec);
  }
  /// Releases the orders whose fixed release has come, and sets the alarm for the next.
  void release_fixed(Turn& turn);
  /// Tells the floor view and the release rule whether they can count on a peer.
  void pass_contact(const Contact& contact, Turn& turn);
  void note_change(const BookedOrder& order);
  JobPtr make_job(const BookedOrder& order, PartIndex part) const;
  /// Calls `ReleaseRule::on_change`.
  void notify_change(Turn& turn);
  /// Implements `ReleaseContext::request_review`.
  void request_review(Turn& turn);
  /// Makes the review of this period, unless it could release nothing. After many such periods, it
  /// pauses until the next message, so that a short period or a long wait costs little.
  void review_periodically(Turn& turn);

  // The functions for forecasts and promises, which are defined in dates.cpp.

  /// Gives a new or revised order its promise. If the coordinator projects, that promise is
  /// provisional.
  void make_promise(BookedOrder& order, Turn& turn);
  /// Sets an alarm for the end of this instant, if a projection is due or a promise waits for one.
  void schedule_projection(Turn& turn);
  /// Starts a projection if one is due. Otherwise it finalizes the waiting promises without one.
  void project(Turn& turn);
  /// Implements `ReleaseContext::min_lead_time`.
  Duration min_lead_time(const Job& job, const Order& spec) const;
  /// When a job is expected to leave the pool. It is never before `now`.
  Time expected_release(const Job& job, const Order& spec, Time now) const;
  /// The same for the jobs of the book, as a projection needs it.
  std::function<Time(const Job&)> expected_releases(Time now) const;
  /// When an order is expected to leave the pool, or `now` if it has already left.
  Time expected_release(const BookedOrder& order, Time now) const;
  /// The order's flow time in an empty shop, or 0 if the shop has neither shifts nor transport.
  Duration least_flow_time(const Order& spec, Time now) const;

  // The functions for released work, which are defined in floor_work.cpp.

  /// Sends a job to its first stage. If it is the last part of an assembly, the assembly follows.
  void release_job(JobPtr job, FixedRoute route, bool urgent, Turn& turn);
  /// The same, on the best route that has no constraints.
  void release_job(JobPtr job, Turn& turn);
  void book_job(const Job& job, bool urgent, Turn& turn);
  void clear_booking(JobId id, Turn& turn);
  /// Makes the stored bookings match the work on the floor, after a time under other rules.
  void reconcile_bookings(Turn& turn);
  /// Closes the order if it has no job left. `order` may be destroyed by this.
  void close_if_done(const BookedOrder& order, Turn& turn);
  void report_lateness(const BookedOrder& order, Turn& turn);
  /// Updates `flow_factor_`, and stores all the learned parameters.
  void learn_from_completion(const BookedOrder& order, Turn& turn);

  std::unique_ptr<ReleaseRule> rule_;
  ReleaseTraits release_traits_;
  RoutingTraits routing_traits_;
  bool counts_work_;
  bool needs_latest_ends_;
  bool follows_plan_;
  bool is_live_;
  /// None if the settings have no `floor`.
  std::optional<RouteTimes> route_times_;
  OrderBook book_;
  /// The orders whose `OrderState` must be stored at the end of this turn.
  std::set<OrderNumber> changed_;
  Pool pool_;
  std::set<std::pair<Time, OrderNumber>> fixed_releases_;
  Time fixed_release_alarm_ = kNever;
  /// The release rule takes a machine that is out of use as silent.
  std::map<MachineId, std::uint64_t> use_versions_;
  std::set<Address> out_of_use_;
  std::set<Address> silent_;
  FloorView floor_view_;
  ReleaseRouter release_router_;
  DueDateQuoter due_date_quoter_;
  /// Null if the coordinator does not project.
  std::unique_ptr<Projector> projector_;
  /// The orders whose promise is not final yet.
  std::set<OrderNumber> awaiting_promise_;
  bool projection_is_scheduled_ = false;
  /// The time of the last alarm that `ReleaseContext::set_timer` has set.
  Time rule_timer_at_;
  std::map<ProductId, LatenessTotal> lateness_;
  /// The smoothed ratio of an order's flow time to its critical work. It gives a forecast when
  /// there is no better one.
  double flow_factor_ = 1;

  bool review_is_scheduled_ = false;
  /// It keeps a periodic review from running twice at the same instant.
  Time earliest_review_;
  /// The last `ReleaseRule::quiet_until`, or 0 if the pool or the floor has changed since.
  Time quiet_until_;
  int idle_reviews_ = 0;
  bool reviews_are_paused_ = false;
  EndOfInstantAlarm pull_alarm_{Wake::Reason::pull};
};

}  // namespace takt
