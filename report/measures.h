#pragma once

#include <cstdint>

#include "report/summary.h"
#include "shop/run_record.h"
#include "shop/scenario.h"

namespace takt {

/// Accumulates the figures on orders as they leave the shop, in constant memory. It keeps no
/// reference to the scenario. One thread at a time may use it.
class Measures {
 public:
  explicit Measures(const Scenario& scenario)
      : unit_(length_of(scenario.unit)),
        warm_up_(scenario.warm_up),
        range_(scenario.measured_orders) {}

  /// Adds an order that has closed, or is unfinished at the end of the run. `arrival_position`
  /// counts the orders by arrival, from 1.
  void add(const OrderRecord& order, std::int64_t arrival_position);

  /// Returns a summary in which only the figures on orders are filled in.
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

  /// Returns the time from `since` or the end of the warm-up, whichever is later, to the order's
  /// end.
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
