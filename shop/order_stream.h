#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "shop/scenario.h"

// The source of a scenario's orders, for the simulator, the checker and the writers.
namespace takt {

/// Produces a scenario's orders, listed or drawn, in order of arrival and up to the scenario's
/// `until`. They depend only on the scenario and its seed, never on the policy.
///
/// The scenario must outlive the stream. One thread at a time may use a stream, but several streams
/// may share a scenario.
class OrderStream {
 public:
  /// Whether `Order::draw_times` has been called on each order, or its times are as a file would
  /// list them.
  enum class Times : std::uint8_t { drawn, as_written };

  explicit OrderStream(const Scenario& scenario, Times times = Times::drawn);

  /// Returns the next order, or nothing at the end. It throws `InputError` if the order's work
  /// exceeds `kLongestTime`.
  std::optional<Order> next();

  /// The number of listed orders, or the `count` of the arrivals. It is empty for arrivals with no
  /// count. Fewer than `count` orders arrive if an `until` comes first.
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
