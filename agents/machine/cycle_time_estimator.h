#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "shop/time.h"

namespace takt {

/// Learns a machine's slowness, which is a moving average of the ratio of real to planned times.
class CycleTimeEstimator {
 public:
  /// Begins to measure an attempt.
  void start(Time now, Duration planned) { measurement_ = {now, planned}; }
  /// Drops the measurement. After an outage or a failure, it does not show the machine's speed.
  void discard() { measurement_.reset(); }

  /// Ends the measurement, and returns the updated `slowness`. It returns nothing if there was no
  /// measurement, or if the planned time was 0.
  std::optional<float> stop(Time now, float slowness) {
    const std::optional<Measurement> measurement = std::exchange(measurement_, std::nullopt);
    if (!measurement || measurement->planned == Duration()) return std::nullopt;
    const double ratio =
        std::clamp((now - measurement->began) / measurement->planned, 1 / kMaxRatio, kMaxRatio);
    return static_cast<float>(slowness + kRate * (ratio - slowness));
  }

 private:
  static constexpr double kRate = 0.2;
  /// The ratio of one attempt is limited to this factor, because an operator may have gone home
  /// without pressing Done.
  static constexpr double kMaxRatio = 4;

  struct Measurement {
    Time began;
    Duration planned;
  };
  std::optional<Measurement> measurement_;
};

}  // namespace takt
