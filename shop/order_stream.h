#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "shop/scenario.h"

namespace takt {

/// A scenario's orders, listed or drawn, in order of arrival and up to its `until`. They follow
/// from the scenario and its seed alone, never from the policy. The scenario must outlive the
/// stream.
class OrderStream {
 public:
  /// Whether orders come with `Order::draw_times` done, or as a file would list them.
  enum class Times : std::uint8_t { drawn, as_written };

  explicit OrderStream(const Scenario& scenario, Times times = Times::drawn);

  std::optional<Order> next();

  /// How many orders there are in all, where that is known beforehand.
  std::optional<std::int64_t> size() const;

 private:
  std::optional<Order> draw(const Arrivals& arrivals);

  const Scenario* scenario_;
  Times times_;
  std::vector<const Order*> listed_;
  std::int64_t taken_ = 0;
  Time last_arrival_;
  Random gaps_;
};

}  // namespace takt
