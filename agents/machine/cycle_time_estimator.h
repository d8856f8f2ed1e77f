#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "shop/time.h"

namespace takt {

/// Learns a machine's slowness: its real times over the planned ones.
class CycleTimeEstimator {
 public:
  void start(Time now, Duration planned) { measurement_ = {now, planned}; }
  /// After an outage or a failure, the time says nothing of the machine's pace.
  void discard() { measurement_.reset(); }

  /// The new slowness, if the operation was timed.
  std::optional<float> stop(Time now, float slowness) {
    const std::optional<Measurement> measurement = std::exchange(measurement_, std::nullopt);
    if (!measurement || measurement->planned == Duration()) return std::nullopt;
    const double ratio =
        std::clamp((now - measurement->began) / measurement->planned, 1 / kMaxRatio, kMaxRatio);
    return static_cast<float>(slowness + kRate * (ratio - slowness));
  }

 private:
  static constexpr double kRate = 0.2;
  /// One operation counts for no more than this ratio, as someone may have gone home without
  /// pressing Done.
  static constexpr double kMaxRatio = 4;

  struct Measurement {
    Time began;
    Duration planned;
  };
  std::optional<Measurement> measurement_;
};

}  // namespace takt
