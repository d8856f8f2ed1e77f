#pragma once

#include <map>
#include <memory>

#include "agents/agent.h"
#include "agents/settings.h"
#include "coordinator/floor_view.h"
#include "coordinator/order_book.h"
#include "coordinator/planner.h"
#include "coordinator/pool.h"
#include "coordinator/promiser.h"
#include "coordinator/release/release_rule.h"
#include "coordinator/route_fixer.h"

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
  /// The recent ratio of orders' flow time to their critical work.
  double stretch() const { return stretch_; }
  /// About when an order that is still in the pool could first leave it.
  Time earliest_release(const Order& terms, Time now) const;
  /// None unless the order is planned.
  std::optional<Time> planned_end(OrderNumber order) const {
    return planner_ ? planner_->end_of(order) : std::nullopt;
  }

  void accept(std::shared_ptr<const Order> terms, Turn& turn);
  /// It has no effect on an order that is closed or cancelled.
  void cancel(OrderNumber number, bool scrapped, Turn& turn);

 private:
  class Review;

  struct LatenessSoFar {
    double sum = 0;
    double orders = 0;
  };

  void on(Address from, PlaceOrder& place, Turn& turn);
  void on(Address from, const CancelOrder& request, Turn& turn);
  void on(Address from, const Handover& handover, Turn& turn);
  void on(Address from, const Progress& progress, Turn& turn);
  void on(Address from, Status& status, Turn& turn);
  void on(Address from, const Outlook& outlook, Turn& turn);
  void on(Address from, const Feedback& feedback, Turn& turn);
  void on(Address from, const Contact& contact, Turn& turn);
  void on(Address from, const Underway& underway, Turn& turn);
  void on(Address from, const Programme& proposal, Turn& turn);
  void on(Address from, const Wake& wake, Turn& turn);

  /// Adds the order's jobs that have not gone out, and need no parts.
  void add_to_pool(const BookedOrder& order);
  /// Something has changed that the release rule may care about.
  void plan_review(Turn& turn);
  void release_as_planned(Gate& gate, Turn& turn);
  void send_out(JobPtr job, Plan plan, bool urgent, Turn& turn);
  void clear_booking(OrderNumber order, PartIndex part, Turn& turn);
  void close_if_over(const BookedOrder& order, Turn& turn);
  void report_lateness(const BookedOrder& order, Turn& turn);
  void learn_stretch(const BookedOrder& order, Turn& turn);

  std::unique_ptr<ReleaseRule> rule_;
  bool pulls_;
  bool counts_work_;
  bool reports_lateness_;
  OrderBook book_;
  Pool pool_;
  FloorView floor_;
  RouteFixer fixer_;
  std::unique_ptr<Planner> planner_;  ///< null unless it plans
  Promiser promiser_;
  Time review_alarm_;  ///< the last that was asked for
  std::map<ProductId, LatenessSoFar> lateness_;
  double stretch_ = 1;

  bool review_is_planned_ = false;
  Time earliest_review_;  ///< a period's review happens once
  SettleAlarm pull_alarm_{Wake::Reason::pull};
};

}  // namespace takt
