#pragma once

#include <cstdint>

#include "report/summary.h"
#include "shop/run_record.h"

namespace takt {

/// Sums up orders as they leave the shop, in constant memory.
class Measures {
 public:
  Measures(TimeUnit unit, Time warm_up) : unit_(length_of(unit)), warm_up_(warm_up) {}

  void add(const OrderRecord& order);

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

  Duration unit_;
  Time warm_up_;
  Summary counts_;
  Mean flow_, floor_, pool_, assembly_, early_, late_, relative_, tardy_, cost_, forecast_error_;
};

}  // namespace takt
