#pragma once

#include <optional>
#include <string_view>

#include "shop/time.h"

// Parses a length of time as logs write it.
namespace takt {

/// Parses "2.5" (in `unit`), "90 min", "1h 30m", "PT1H30M", "1:30", "36:30:15" or "1 day, 2:00:00".
/// "1:30" is hours and minutes, or minutes and seconds if `unit` is the minute or the second. It
/// returns nothing for other text, and for a time that is negative or longer than ten years.
std::optional<Duration> parse_duration_cell(std::string_view text, TimeUnit unit);

}  // namespace takt
