#pragma once

#include <map>
#include <memory>

#include "agents/agent.h"
#include "agents/settings.h"
#include "coordinator/floor_view.h"
#include "coordinator/order_book.h"
#include "coordinator/pool.h"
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

 private:
  class Review;

  struct LatenessSoFar {
    double sum = 0;
    double orders = 0;
  };

  void on(Address from, PlaceOrder& place, Turn& turn);
  void on(Address from, const CancelOrder& cancel, Turn& turn);
  void on(Address from, const Handover& handover, Turn& turn);
  void on(Address from, const Progress& progress, Turn& turn);
  void on(Address from, Status& status, Turn& turn);
  void on(Address from, const Wake& wake, Turn& turn);

  /// Something has changed that the release rule may care about.
  void plan_review(Turn& turn);
  void send_out(JobPtr job, Plan plan, bool urgent, Turn& turn);
  void close_if_over(const OpenOrder& order, Turn& turn);
  void report_lateness(const OpenOrder& order, Turn& turn);

  std::unique_ptr<ReleaseRule> rule_;
  bool pulls_;
  bool counts_work_;
  bool reports_lateness_;
  OrderBook book_;
  Pool pool_;
  FloorView floor_;
  RouteFixer fixer_;
  std::map<ProductId, LatenessSoFar> lateness_;

  bool review_is_planned_ = false;
  Time earliest_review_;  ///< a period's review happens once
  SettleAlarm pull_alarm_{Wake::Reason::pull};
};

}  // namespace takt
