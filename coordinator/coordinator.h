#pragma once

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

/// Whether machines must send the coordinator their `Progress`.
bool coordinator_counts_work(const Policy& policy);

/// Holds the order book and the pool, and releases jobs to the floor. What it has released needs
/// nothing more from it: an assembly goes to its stage along with the last of its parts.
class Coordinator final : public Agent {
 public:
  explicit Coordinator(const CoordinatorSettings& settings);

  void handle(Address from, Message& message, Turn& turn) override;
  void recall(const Fact& fact) override;

  const OrderBook& book() const { return book_; }
  std::size_t pooled_jobs() const { return pool_.size(); }
  /// When the order is now expected to be complete. For one that is over, it is an earlier
  /// forecast.
  Time forecast(const BookedOrder& order, Time now) const;
  bool projects() const { return projector_ != nullptr; }
  /// Whether the order's promise is only an estimate, which a projection is about to replace.
  bool awaits_projection(OrderNumber number) const { return awaiting_promise_.contains(number); }

  void accept(std::shared_ptr<const Order> spec, Turn& turn);
  /// Makes the order's promise final, as it is about to be told to someone.
  void finalize_promise(OrderNumber number, Turn& turn);
  /// It has no effect on an order that is closed or cancelled.
  void cancel(OrderNumber number, bool scrapped, Turn& turn);

 private:
  class RuleContext;
  /// The token of the `Wake::Reason::release` that is for a projection, and not for a review.
  static constexpr std::uint64_t kProjectionToken = 1;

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
  void on(Address from, const Wake& wake, Turn& turn);

  /// Adds the order's jobs that have not gone out, and need no parts.
  void add_to_pool(const BookedOrder& order);
  JobPtr make_job(const BookedOrder& order, PartIndex part) const;
  /// Something has changed that the release rule may care about.
  void notify_change(Turn& turn);
  /// As `ReleaseContext::request_review`.
  void request_review(Turn& turn);

  // dates.cpp

  void make_first_promise(BookedOrder& order, Turn& turn);
  /// Something has changed that may call for a projection.
  void schedule_projection(Turn& turn);
  void project(Turn& turn);
  /// From its release until its order is complete, as far as stages, shifts and transport say.
  Duration min_lead_time(const Job& job) const;
  /// About when a job is to leave the pool.
  Time expected_release(const Job& job, Time now) const;
  /// About when an order is to leave the pool, or when it did.
  Time expected_release(const BookedOrder& order, Time now) const;
  /// The time that shifts and transport make the order take in an empty shop; 0 with neither.
  Duration least_flow_time(const Order& spec, Time now) const;

  void release_job(JobPtr job, FixedRoute route, bool urgent, Turn& turn);
  void clear_booking(JobId id, Turn& turn);
  void close_if_done(const BookedOrder& order, Turn& turn);
  void report_lateness(const BookedOrder& order, Turn& turn);
  void learn_from_completion(const BookedOrder& order, Turn& turn);

  std::unique_ptr<ReleaseRule> rule_;
  ReleaseTraits release_traits_;
  RoutingTraits routing_traits_;
  bool counts_work_;
  bool needs_latest_ends_;
  std::optional<RouteTimes> route_times_;  ///< none if the settings lack the floor
  OrderBook book_;
  Pool pool_;
  FloorView floor_view_;
  ReleaseRouter release_router_;
  DueDateQuoter due_date_quoter_;
  std::unique_ptr<Projector> projector_;  ///< null unless it projects
  std::set<OrderNumber> awaiting_promise_;
  bool projection_is_scheduled_ = false;
  Time rule_timer_at_;  ///< the last that was asked for
  std::map<ProductId, LatenessTotal> lateness_;
  double flow_factor_ = 1;

  bool review_is_scheduled_ = false;
  Time earliest_review_;  ///< a period's review happens once
  EndOfInstantAlarm pull_alarm_{Wake::Reason::pull};
};

}  // namespace takt
