#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shop/calendar.h"
#include "shop/time.h"

// Time zones, by their names in the tz database. An empty name is a clock that never changes. All
// times here count from 1970-01-01 00:00, on the wall clock or in UTC.

namespace takt {

bool is_zone(const std::string& name);

Duration wall_clock_at(Duration utc, const std::string& zone);

struct ZoneTime {
  Duration
      utc;  ///< the first, if there are two; as if the clocks had not changed, if there is none
  bool is_unique = true;
};
ZoneTime utc_at(Duration wall_clock, const std::string& zone);

/// What the wall clock says at `time`, if it said `start` at time 0.
inline Duration wall_clock_after(Duration start, Time time, const std::string& zone) {
  return wall_clock_at(utc_at(start, zone).utc + time.since_zero(), zone);
}

/// How that clock changes in the 50 years from time 0. Agents get the list, as they read no file.
std::vector<ClockChange> clock_changes_after(Duration start, const std::string& zone);

}  // namespace takt
