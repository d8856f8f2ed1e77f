#pragma once

#include <optional>
#include <string_view>

#include "formats/scanner.h"
#include "shop/time.h"

// Parses a time of day as people and programs write it. docs/files.md lists the spellings.
namespace takt {

struct WrittenTime {
  /// Up to 24 hours.
  Duration since_midnight;
  /// How far the clock is ahead of UTC, if the text said so.
  std::optional<Duration> offset;
  /// The text names a zone, but gives no sure offset, as "CST" does.
  bool has_unclear_zone = false;
};

/// Takes a time such as 8:15, 08.15, 8h15, 0815 or 8 am, with the zone that follows it. The text
/// must be folded by `fold_digits`. If it returns nothing, `text` is left anywhere.
std::optional<WrittenTime> take_time(Scanner& text);

/// Whether `text` starts with a word such as 午後, which comes before the hour.
bool starts_with_half_of_day(Scanner text);

/// Takes a zone such as "z", "+01:00" or "cet" into `time`, if one comes next.
void take_zone(Scanner& text, WrittenTime& time);

/// Parses a whole text as a time. That includes PT08H15M00S, as OData writes it, but no plain
/// number: only its column can show what 8.25 means.
std::optional<WrittenTime> parse_written_time(std::string_view text);

}  // namespace takt
