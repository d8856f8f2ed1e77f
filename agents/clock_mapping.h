#pragma once

#include <algorithm>
#include <cmath>

#include "agents/agent.h"

namespace takt {

/// Converts link time to shop time, for hosts whose two clocks differ.
struct ClockMapping {
  double speed = 1;  ///< Shop time per unit of link time. It is greater than 0.
  Clocks origin;     ///< One moment on both clocks. Before it, shop time stays at `origin.shop`.

  /// Returns both clocks at the given link time.
  Clocks at(Time link) const {
    const double passed = std::max(link - origin.link, Duration()).real() * speed;
    return {origin.shop + Duration::nearest(std::min(passed, kLongestTime.real())), link};
  }

  /// Takes a deadline on each clock, and returns the link time by which the earlier one has been
  /// reached. It returns `kNever` if neither will be reached.
  Time link_deadline(Clocks alarms) const {
    if (alarms.shop <= origin.shop) return {};
    const double wait = std::ceil((alarms.shop - origin.shop).real() / speed) + 1;
    if (alarms.shop >= Time(kLongestTime) || wait > kLongestTime.real()) return alarms.link;
    return std::min(alarms.link, origin.link + Duration::nearest(wait));
  }
};

}  // namespace takt
