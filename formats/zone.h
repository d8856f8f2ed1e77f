#pragma once

#include <optional>
#include <string>
#include <vector>

#include "shop/calendar.h"
#include "shop/time.h"

// Converts between UTC and the wall clock of a time zone. A zone is a name in the tz database for
// which `is_zone` is true, or is empty for a clock that never changes. A `Duration` that stands for
// a date counts from 1970-01-01 00:00, on the wall clock or in UTC.
namespace takt {

/// Whether `name` is in this computer's tz database.
bool is_zone(const std::string& name);

/// The zones of this computer's tz database, in alphabetical order, without their other names.
std::vector<std::string> zone_names();

/// Returns the zone that `name` stands for, if it is a name such as "localtime" or "posix/UTC",
/// which only this computer knows. Any other name is returned unchanged. The result is empty if the
/// database has no such zone.
std::string portable_zone_name(const std::string& name);

Duration wall_clock_at(Duration utc, const std::string& zone);

/// The instant at which a wall clock shows some time.
struct ZoneTime {
  /// If the clocks repeat that time, this is its first occurrence. If they skip it, this is
  /// calculated with the offset from before the change.
  Duration utc;
  /// False if the clocks skip or repeat that time.
  bool is_unique = true;
};
ZoneTime utc_at(Duration wall_clock, const std::string& zone);

/// How long after the first time that the wall clock shows its time at `utc` that instant is. It is
/// zero except in the hour that the clocks repeat.
Duration fold_at(Duration utc, const std::string& zone);

/// Time 0 in UTC. A `Shop` is anything with the `start`, `time_zone` and `start_fold` of a
/// `Scenario`.
template <typename Shop>
Duration utc_at_start(const Shop& shop) {
  return utc_at(shop.start.value_or(Duration()), shop.time_zone).utc + shop.start_fold;
}

/// What the wall clock shows at `time`, if it first showed `start` at time 0.
inline Duration wall_clock_after(Duration start, Time time, const std::string& zone) {
  return wall_clock_at(utc_at(start, zone).utc + time.since_zero(), zone);
}
template <typename Shop>
Duration wall_clock_after(const Shop& shop, Time time) {
  return wall_clock_after(shop.start.value_or(Duration()), time + shop.start_fold, shop.time_zone);
}

/// The changes of that clock in the 50 years from time 0. Agents are given this list, because they
/// read no files.
std::vector<ClockChange> clock_changes_after(Duration start, const std::string& zone,
                                             Duration start_fold = {});

}  // namespace takt
