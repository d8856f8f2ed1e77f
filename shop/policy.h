#pragma once

#include <cstdint>
#include <optional>

#include "shop/choice.h"
#include "shop/time.h"

namespace takt {

/// How a stage learns what a job would wait: by a round trip, or from what machines last pushed.
enum class Forecasts : std::uint8_t { ask, publish };

/// What a broken machine does with its queue.
enum class OnBreakdown : std::uint8_t { reroute, wait };

struct Policy {
  Choice release;
  Choice routing;
  Choice dispatch;
  Forecasts forecasts = Forecasts::ask;
  OnBreakdown breakdowns = OnBreakdown::reroute;
  /// How long a stage waits for forecasts. The default follows from the network.
  std::optional<Duration> patience;
};

/// The network between agents. Its delay and loss are simulated, on the virtual clock.
struct Network {
  static constexpr Duration kUsualHeartbeat = kMillisecond * 500;

  Duration delay;
  double loss = 0;  ///< the share of packets that never arrive; below 1
  /// On the wall clock, in real time. Every time-out of the links follows from it.
  Duration heartbeat = kUsualHeartbeat;
};

}  // namespace takt
