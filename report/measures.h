#pragma once

#include <cstdint>

#include "report/summary.h"
#include "shop/run_record.h"
#include "shop/scenario.h"

namespace takt {

/// Sums up orders as they leave the shop, in constant memory.
class Measures {
 public:
  explicit Measures(const Scenario& scenario)
      : unit_(length_of(scenario.unit)),
        warm_up_(scenario.warm_up),
        range_(scenario.measured_orders) {}

  /// `arrival_position` is by arrival, from 1.
  void add(const OrderRecord& order, std::int64_t arrival_position);

  /// A summary with the figures on orders filled in.
  Summary summary() const;

 private:
  class Mean {
   public:
    void add(double sum, std::int64_t count = 1) {
      sum_ += sum;
      count_ += count;
    }
    std::int64_t count() const { return count_; }
    double value() const { return count_ == 0 ? 0 : sum_ / static_cast<double>(count_); }

   private:
    double sum_ = 0;
    std::int64_t count_ = 0;
  };

  /// From `since` or the warm-up, whichever is later, until the order left.
  double time_after_warm_up(const OrderRecord& order, Time since) const;

  Duration unit_;
  Time warm_up_;
  OrderRange range_;
  Summary counts_;
  Mean flow_, floor_, pool_, assembly_, early_, late_, relative_, tardy_, cost_, forecast_error_,
      kept_, promised_width_, weighted_late_;
  double late_costs_ = 0;
  double late_costs_of_tardy_ = 0;
};

}  // namespace takt
