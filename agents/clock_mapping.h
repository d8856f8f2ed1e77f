#pragma once

#include <algorithm>
#include <cmath>

#include "agents/agent.h"

namespace takt {

/// How shop time follows from link time. Until `origin`, the shop's clock stands still.
struct ClockMapping {
  double speed = 1;
  Clocks origin;

  Clocks at(Time link) const {
    const double passed = std::max(link - origin.link, Duration()).real() * speed;
    return {origin.shop + Duration::nearest(std::min(passed, kLongestTime.real())), link};
  }

  /// The link time by which one of the two alarms is due, or `kNever`.
  Time first_of(Clocks alarms) const {
    if (alarms.shop <= origin.shop) return {};
    const double wait = std::ceil((alarms.shop - origin.shop).real() / speed) + 1;
    if (alarms.shop >= Time(kLongestTime) || wait > kLongestTime.real()) return alarms.link;
    return std::min(alarms.link, origin.link + Duration::nearest(wait));
  }
};

}  // namespace takt
