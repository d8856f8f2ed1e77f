#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "shop/time.h"

namespace takt {

struct Date {
  Duration since_1970;  ///< on a wall clock
  bool has_time = false;
  std::optional<Duration> offset;  ///< of that clock from UTC, if it was written
};

/// A date's readings with the day first and with the month first. Where its spelling leaves no
/// doubt, the two are the same.
struct DateReadings {
  std::optional<Date> day_first;
  std::optional<Date> month_first;

  bool is_date() const { return day_first || month_first; }
  bool is_ambiguous() const {
    return day_first && month_first && day_first->since_1970 != month_first->since_1970;
  }
  /// With no order, nothing if it is ambiguous.
  std::optional<Date> in(DateOrder order) const;
};

/// Reads ISO 8601 and the usual local spellings, which docs/files.md lists.
DateReadings parse_date(std::string_view text);
/// As "2026-03-02 06:00", with seconds if it has any.
std::string format_date(Duration since_1970);
/// The same, with no time if it has none, and with any offset.
std::string format_date(const Date& date);

/// From a spreadsheet's count of days since 1899-12-30, to the millisecond. A whole one has no
/// time.
Date date_of_serial(double days);

/// Reads "6:00", "06:00" or "06:00:30.5", up to "24:00", as the time since midnight.
std::optional<Duration> parse_time_of_day(std::string_view text);
std::string format_time_of_day(Duration since_midnight);

}  // namespace takt
