#include "shop/formats/zone.h"

#include <cctz/time_zone.h>

#include <algorithm>
#include <cctype>

namespace takt {
namespace {

cctz::time_zone zone_named(const std::string& name) {
  cctz::time_zone zone;
  cctz::load_time_zone(name, &zone);
  return zone;
}

cctz::seconds whole_seconds(Duration time) {
  return std::chrono::floor<cctz::seconds>(std::chrono::microseconds(time.micros()));
}

}  // namespace

bool is_zone(const std::string& name) {
  // The library would take a path, and open it.
  const auto is_allowed = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '/' || c == '_' || c == '-' || c == '+';
  };
  cctz::time_zone zone;
  return !name.empty() && name.front() != '/' && std::ranges::all_of(name, is_allowed) &&
         cctz::load_time_zone(name, &zone);
}

Duration wall_clock_at(Duration utc, const std::string& zone) {
  if (zone.empty()) return utc;
  return utc +
         kSecond *
             zone_named(zone).lookup(cctz::time_point<cctz::seconds>(whole_seconds(utc))).offset;
}

ZoneTime utc_at(Duration wall_clock, const std::string& zone) {
  if (zone.empty()) return {wall_clock};
  const std::int64_t seconds = whole_seconds(wall_clock).count();
  const auto found = zone_named(zone).lookup(cctz::civil_second() + seconds);
  return {wall_clock + kSecond * (found.pre.time_since_epoch().count() - seconds),
          found.kind == cctz::time_zone::civil_lookup::UNIQUE};
}

}  // namespace takt
