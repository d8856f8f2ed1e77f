#pragma once

#include <optional>
#include <string>

#include "node/api/answers.h"

// Writes the times in a shop's answers for a person.
namespace takt {

/// Writes a date to the second if the shop has a calendar, and otherwise a number with one decimal.
/// No time, or `kNever`, is a dash.
std::string time_text(std::optional<Time> time, const FormatContext& context);
/// Like `time_text`, but a number gets its unit, such as "minute 470.0".
std::string time_text_with_unit(Time time, const FormatContext& context);
/// Writes a length in a unit that suits it, such as "12.0 min" or "2.5 days".
std::string length_text(Duration length);

}  // namespace takt
