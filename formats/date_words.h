#pragma once

#include <optional>
#include <string_view>

#include "shop/time.h"

// The words that may appear in a date, in many languages. Each `word` is folded by `fold_name`.
namespace takt {

/// Returns 1 to 12 for a month's name, in full or shortened, and otherwise 0.
int month_named(std::string_view word);

/// The days of the week that `word` may name, as bits from Monday's upwards. Some short words name
/// different days in different languages.
unsigned weekdays_named(std::string_view word);

/// Whether `word` only joins or decorates the parts of a date, as "of" and "th" do.
bool is_filler_word(std::string_view word);

/// Whether `word` is a short or long form of "week".
bool is_week_word(std::string_view word);

/// The offset from UTC of a zone's abbreviation, such as "cet", if it has only one meaning.
std::optional<Duration> offset_named(std::string_view word);

/// Whether `word` is an abbreviation such as "cst", which several zones share.
bool is_shared_zone_word(std::string_view word);

}  // namespace takt
