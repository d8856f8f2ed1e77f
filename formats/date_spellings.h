#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "formats/dates.h"

// Parses dates with the details that a reader of a whole table needs. For one date, use
// `parse_date`.
namespace takt {

/// An order of a date's numbers that no single date can show.
enum class DateLayout : std::uint8_t {
  usual,
  /// 26/03/02 is 2 March 2026.
  short_year_first,
  /// 03.13.2026 is 13 March 2026.
  dotted_month_first,
};

struct WrittenDate {
  DateReadings readings;
  /// The only order in which the date falls on the day of the week that the text names.
  DateOrder order_by_weekday = DateOrder::unknown;
  /// Whether the layout that was asked for applies to this text.
  bool has_layout = false;
  /// The text names a zone, but gives no sure offset, as "CST" does.
  bool has_unclear_zone = false;
  /// The time is 24:00, so the date is the start of the next day.
  bool ends_day = false;
};

WrittenDate parse_written_date(std::string_view text, DateLayout layout = DateLayout::usual);

/// Returns the Monday of an ISO week, such as "2026-W10", "KW 10/2026" or "week 10 2026".
std::optional<Date> parse_week(std::string_view text);

/// Adds `year` to a day or a week that is written without one, such as "2-Mar", "2.3." or "KW 10".
/// It returns nothing for other text. "Mar-26" does not count, because 26 may be the year.
std::optional<std::string> with_year(std::string_view text, int year);

}  // namespace takt
