#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "shop/time.h"

namespace takt {

struct Date {
  Duration since_1970;  ///< on the shop's own wall clock
  bool has_time = false;
};

/// Reads "2026-03-02", "2026-03-02 06:00" or "2026-03-02T06:00:30.5", with no time zone.
std::optional<Date> parse_date(std::string_view text);
/// As "2026-03-02 06:00", with seconds if it has any.
std::string format_date(Duration since_1970);

/// Reads "6:00", "06:00" or "06:00:30.5", up to "24:00", as the time since midnight.
std::optional<Duration> parse_time_of_day(std::string_view text);
std::string format_time_of_day(Duration since_midnight);

}  // namespace takt
