#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "shop/time.h"

// Parses and formats calendar dates. Time zones are handled in zone.h.
namespace takt {

/// A date as it was written, with or without a time of day.
struct Date {
  /// The time since 1970-01-01 00:00 on a wall clock.
  Duration since_1970;
  bool has_time = false;
  /// How far that clock is ahead of UTC, if the text said so.
  std::optional<Duration> offset;
};

/// The two interpretations of a date such as 03/04/2026. One that is not a valid date is empty. If
/// the spelling determines the order, as in ISO 8601, both are the same.
struct DateReadings {
  std::optional<Date> day_first;
  std::optional<Date> month_first;

  bool is_date() const { return day_first || month_first; }
  bool is_ambiguous() const {
    return day_first && month_first && day_first->since_1970 != month_first->since_1970;
  }
  /// The interpretation for `order`, or nothing if it is invalid. If the order is unknown, it
  /// returns the only valid date, or nothing if the date is ambiguous.
  std::optional<Date> in(DateOrder order) const;
};

/// Parses ISO 8601 and the common local spellings, which docs/files.md lists. If `text` is not a
/// date, both interpretations are empty.
DateReadings parse_date(std::string_view text);
/// Returns text such as "2026-03-02 06:00". Seconds are added if they are not zero.
std::string format_date(Duration since_1970);
/// Uses the same format, but leaves out the time if `date` has none, and adds its offset if it has
/// one.
std::string format_date(const Date& date);

/// Converts a spreadsheet's count of days since 1899-12-30, rounded to the millisecond. A whole
/// number gives a date with no time of day.
Date date_of_serial(double days);

/// Parses "6:00", "06:00" or "06:00:30.5", up to "24:00", as the time since midnight. It returns
/// nothing for other text.
std::optional<Duration> parse_time_of_day(std::string_view text);
std::string format_time_of_day(Duration since_midnight);

}  // namespace takt
