#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "report/summary.h"
#include "shop/scenario.h"

namespace takt {

/// Detects, in constant memory, whether a shop gets more work than it can finish. That is so if a
/// stage gets more work than its machines have time for, or if the number of open orders keeps
/// growing while orders arrive. Either effect must be too large to be chance, and a batch of orders
/// that arrive together is never an overload.
class OverloadDetector {
 public:
  /// The scenario must outlive the detector.
  explicit OverloadDetector(const Scenario& scenario);

  /// Call this in order of arrival. `open` is the number of open orders before this one.
  void note_arrival(const Order& order, std::int64_t open);
  void note_completion(Time now);

  /// Returns the reason for the overload as a sentence, or an empty string if there is none.
  std::string overload_reason(const Summary& summary) const;

 private:
  /// A product's operations that cannot be avoided, each with its time on its fastest machine.
  struct ProductWork {
    std::shared_ptr<const Product> product;
    std::vector<std::pair<StageId, double>> operations;
  };

  const ProductWork& work_of(const std::shared_ptr<const Product>& product);
  std::string overloaded_stage() const;
  std::string growing_backlog() const;

  const Scenario* scenario_;
  std::int64_t arrivals_ = 0;
  /// From the first arrival to the last.
  Interval span_;
  /// For each stage, the arrived work that cannot be avoided, on the fastest machines.
  std::vector<double> least_work_;
  /// The work of the last order of each product. Products without an id share the last entry.
  std::vector<ProductWork> known_work_;

  /// An empty shop needs time to fill, so the open orders are sampled only from this time on.
  Time filled_at_ = kNever;
  std::int64_t sampled_ = 0;
  /// The sums of the samples, each over `batch_size_` arrivals.
  std::vector<double> open_sums_;
  std::int64_t batch_size_ = 1;
};

}  // namespace takt
