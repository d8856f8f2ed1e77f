#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "report/trace/trace_records.h"

namespace takt {

/// Keeps all the decisions for as many orders as fit within a limit. The orders are chosen by a
/// hash of their ids, so they are spread over the whole run, and the same run gives the same
/// sample.
class DecisionSample {
 public:
  static constexpr std::size_t kMaxOptions = 10'000;

  /// It keeps at most that many options. If one order alone has more, it keeps that order's first.
  explicit DecisionSample(std::size_t max_options = kMaxOptions) : max_options_(max_options) {}

  void add(const TracedDecision& decision, const TraceContext& context);

  /// `{"whole", "decisions"}`: whether nothing was left out, and the records, order by order.
  Json json() const;

 private:
  using Key = std::pair<std::uint64_t, std::string>;
  struct SampledOrder {
    std::vector<Json> decisions;
    std::size_t options = 0;
  };

  std::size_t max_options_;
  std::size_t options_ = 0;
  std::map<Key, SampledOrder> orders_;
  std::optional<Key> first_refused_;  ///< No decision is added for this order, or a later one.
};

}  // namespace takt
