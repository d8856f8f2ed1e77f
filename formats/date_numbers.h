#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/dates.h"

// Reads the numbers that programs write in place of dates.
namespace takt {

/// Reads a plain number with a decimal point as a date: a spreadsheet's serial date, 20260302,
/// 202603020815, 20260302081500, or a Unix time in seconds or in thousandths, millionths or
/// billionths of them. A Unix time is in UTC.
std::optional<Date> date_of_number(std::string_view number);

/// Puts marks in a date of digits alone whose order only its column can show: 02032026, 2032026 or
/// 260302. It also takes 1260302, as IBM i writes 2 March 2026. It returns nothing for other text,
/// and does not check that the date exists.
std::optional<std::string> with_date_marks(std::string_view digits);

/// Whether `date` is from 1970 to 2199, as that of any real record is.
inline bool is_modern(const Date& date) {
  constexpr Duration kStartOf2200 = kDay * 84'006;
  return date.since_1970 >= Duration() && date.since_1970 < kStartOf2200;
}

/// Whether programs write `date` where they have none: the first or last day that their type of
/// date can hold, or a far day that is popular for "never".
bool is_usual_placeholder(const Date& date);

/// Whether `text` has the shape of a date but stands for none: 0000-00-00, 99999999, or 00.01.1900,
/// as a spreadsheet shows the number 0.
bool is_null_date(std::string_view text);

}  // namespace takt
