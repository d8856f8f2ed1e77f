#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "report/summary.h"
#include "shop/scenario.h"

namespace takt {

/// Judges, in constant memory, whether a shop keeps up with its orders. It does not if a stage is
/// given more work than its machines have time for, or if open orders pile up for as long as orders
/// come. Both must go beyond what chance would bring, so a batch that arrives at once is never an
/// overload.
class OverloadDetector {
 public:
  /// The scenario must outlive it.
  explicit OverloadDetector(const Scenario& scenario);

  /// `open` counts the orders that were in the shop before this one.
  void note_arrival(const Order& order, std::int64_t open);
  void note_completion(Time now);

  /// The reason as a sentence, or nothing if the shop keeps up.
  std::string verdict(const Summary& summary) const;

 private:
  std::string overloaded_stage() const;
  std::string growing_backlog() const;

  const Scenario* scenario_;
  std::int64_t arrivals_ = 0;
  Interval span_;
  std::vector<double> least_work_;  // by stage

  /// An empty shop takes a while to fill, and open orders are watched only after that.
  Time filled_at_ = kNever;
  std::int64_t sampled_ = 0;
  std::vector<double> open_sums_;  // each over `batch_size_` arrivals
  std::int64_t batch_size_ = 1;
};

}  // namespace takt
