#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include "shop/time.h"

namespace takt {

/// Learns a machine's slowness: its real times over the planned ones.
class CycleTimeEstimator {
 public:
  void start(Time now, Duration planned) { lap_ = {now, planned}; }
  /// After an outage or a failure, the time says nothing of the machine's pace.
  void discard() { lap_.reset(); }

  /// The new slowness, if the operation was timed.
  std::optional<float> stop(Time now, float slowness) {
    const std::optional<Lap> lap = std::exchange(lap_, std::nullopt);
    if (!lap || lap->planned == Duration()) return std::nullopt;
    const double ratio = std::clamp((now - lap->began) / lap->planned, 1 / kFurthest, kFurthest);
    return static_cast<float>(slowness + kRate * (ratio - slowness));
  }

 private:
  static constexpr double kRate = 0.2;
  /// One operation counts for no more than this ratio, as someone may have gone home without
  /// pressing Done.
  static constexpr double kFurthest = 4;

  struct Lap {
    Time began;
    Duration planned;
  };
  std::optional<Lap> lap_;
};

}  // namespace takt
