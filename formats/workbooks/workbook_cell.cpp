#include "formats/workbooks/workbook_cell.h"

#include <fmt/core.h>
#include <unicode/utf8.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>

#include "formats/dates.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr double kDaysFrom1900To1904 = 1462;
constexpr double kSerialOf1970 = 25'569;
constexpr double kSerialOfYear1 = -693'593;
constexpr double kSerialOfYear10000 = 2'958'466;
/// Spreadsheets count a 29 February 1900, which never was.
constexpr double kSerialOfFalseLeapDay = 60;
/// A count of days below this is a duration, unless its format shows a year.
constexpr double kDaysInFirstYear = 367;

std::string plain_number_text(std::string_view value, double number, std::size_t min_digits) {
  constexpr double kLeastInexact = 1e15;
  if (number != std::floor(number) || std::abs(number) >= 1e30) {
    const std::string text = fmt::format("{:.15g}", number);
    const std::size_t point = text.find('.');
    const bool has_three_decimals = point != std::string::npos && point + 4 == text.size();
    return has_three_decimals && text.find('e') == std::string::npos ? text + '0' : text;
  }
  if (number < kLeastInexact || value.ends_with('%'))
    return fmt::format("{:0{}.0f}", number + 0.0, min_digits);
  // A long id keeps the digits that were stored, and does not get those of the nearest double.
  const std::string_view mantissa = value.substr(0, value.find_first_of("eE"));
  const double exponent =
      parse_number(value.substr(std::min(mantissa.size() + 1, value.size()))).value_or(0);
  std::string digits(mantissa);
  std::erase(digits, '.');
  digits.resize(std::min(mantissa.find('.'), mantissa.size()) + std::llround(exponent), '0');
  digits.erase(0, digits.find_first_not_of("+0"));
  return fmt::format("{:0>{}}", digits, min_digits);
}

WorkbookCell time_cell(double days, NumberFormat format) {
  const Duration step = format.has_split_seconds ? kMillisecond : kSecond;
  return {format_time_of_day(step * std::llround(days * (kDay / step))),
          format.is_elapsed || (format.has_day && days >= 1) ? CellMark::elapsed : CellMark::none};
}

/// Whether a count of days is a time of day or a duration, and not a date.
bool is_time_serial(double days, NumberFormat format) {
  if (days < 0) return false;
  if (!format.has_time) return format.has_day && !format.has_year && days > 0 && days < 1;
  if (format.is_elapsed) return true;
  // A formula gives 0 for an empty date. That is kept as a date, which counts as a placeholder.
  return format.has_year ? days > 0 && days < 1 : days < kDaysInFirstYear;
}

/// Reads a duration such as "PT36H30M" or "P1DT2.5S" as a count of days.
std::optional<double> days_in_iso_duration(std::string_view text) {
  double days = 0;
  bool is_time = false;
  for (text.remove_prefix(1); !text.empty();) {
    const std::size_t end = text.find_first_of("YDTHMS");
    if (end == std::string_view::npos) return std::nullopt;
    const char unit = text[end];
    const double count = unit == 'T' ? 0 : parse_number(text.substr(0, end)).value_or(-1);
    is_time = is_time || unit == 'T';
    if (count < 0 || (count > 0 && !is_time && unit != 'D')) return std::nullopt;
    constexpr std::array<double, 6> kPerDay{1, 1, 1, 24, 1440, 86'400};
    days += count / kPerDay.at(std::string_view("YDTHMS").find(unit));
    text.remove_prefix(end + 1);
  }
  return days < kSerialOfYear10000 ? std::optional(days) : std::nullopt;
}

}  // namespace

WorkbookCell text_cell(std::string_view text) {
  text = trim(text);
  if (text.find('\r') == std::string_view::npos) return {std::string(text)};
  WorkbookCell cell;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text.substr(at, 2) != "\r\n") cell.text += text[at] == '\r' ? '\n' : text[at];
  }
  return cell;
}

WorkbookCell boolean_cell(std::string_view value) {
  return {trim(value) == "0" || lower_case(trim(value)) == "false" ? "FALSE" : "TRUE"};
}

WorkbookCell error_cell(std::string_view text) {
  return {trim(text).empty() ? "#N/A" : std::string(trim(text)), CellMark::error};
}

WorkbookCell uncalculated_cell(std::string_view formula) {
  return {(formula.starts_with('=') ? "" : "=") + std::string(formula), CellMark::uncalculated};
}

WorkbookCell number_cell(std::string_view value, NumberFormat format, bool counts_from_1904) {
  const auto number = parse_number(value);
  if (!number) return text_cell(value);
  double days = *number;
  const bool is_in_range = days >= kSerialOfYear1 && days < kSerialOfYear10000;
  if (is_in_range && is_time_serial(days, format)) return time_cell(days, format);
  const bool is_date = days >= 1 ? format.has_day || format.has_time : format.has_year && days <= 0;
  if (!is_in_range || !is_date) return {plain_number_text(trim(value), days, format.min_digits)};
  if (counts_from_1904 && days != 0) {
    days += kDaysFrom1900To1904;
  } else if (days >= 1 && days < kSerialOfFalseLeapDay) {
    days += 1;
  }
  Date date = date_of_serial(days);
  date.has_time = format.has_time || date.since_1970.micros() % kDay.micros() != 0;
  return {format_date(date)};
}

WorkbookCell iso_cell(std::string_view value, NumberFormat format) {
  const std::string_view written = value = trim(value);
  // A workbook has no time zones. Some programs add a "Z", and spreadsheets show the time as it is.
  if (value.ends_with('Z')) value.remove_suffix(1);
  if (value.starts_with('T')) value.remove_prefix(1);
  if (!format.has_day && !format.has_time) format = {.has_day = true, .has_year = true};
  std::optional<double> days;
  if (value.starts_with('P')) {
    days = days_in_iso_duration(value);
    format.is_elapsed = format.is_elapsed || !format.has_time;
  } else if (const auto time = parse_time_of_day(value)) {
    days = *time / kDay;
    format.has_year = false;
  } else if (auto date = parse_date(value).in(DateOrder::unknown)) {
    date->has_time = date->offset || (date->has_time && format.has_time) ||
                     date->since_1970.micros() % kDay.micros() != 0;
    // A time alone is stored on day 0, which is 30 or 31 December 1899.
    double serial = date->since_1970 / kDay + kSerialOf1970;
    if (serial >= 1 && serial <= kSerialOfFalseLeapDay) serial -= 1;
    format.has_time = format.has_time || date->has_time;
    if (!is_time_serial(serial, format)) return {format_date(*date)};
    days = serial;
  }
  if (!days) return text_cell(written);
  format.has_time = true;
  return number_cell(fmt::format("{}", *days), format);
}

WorkbookCell shown_number_cell(std::string_view value, std::string_view shown) {
  shown = trim(shown);
  const auto number = parse_number(value);
  // An error is stored as the number 0. A column that is too narrow shows "###".
  const bool shows_error =
      shown.starts_with("Err:") || (shown.starts_with('#') && !shown.ends_with('#'));
  if (number == 0 && shows_error) return error_cell(shown);
  const bool is_digits = shown.find_first_not_of("0123456789") == std::string_view::npos;
  const bool is_padded = is_digits && shown.starts_with('0') && parse_number(shown) == number;
  if (!number || is_padded) return text_cell(shown);
  const bool is_date = !is_digits && parse_date(shown).is_date();
  return number_cell(value, {is_date, is_date, shown.find(':') != std::string_view::npos});
}

void append_character(std::string& text, char32_t character) {
  std::array<char, U8_MAX_LENGTH> bytes{};
  std::size_t length = 0;
  U8_APPEND_UNSAFE(bytes, length, character);
  text.append(bytes.data(), length);
}

int parse_hex(std::string_view digits) {
  int value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value, 16);
  return error == std::errc() && end == digits.end() && !digits.starts_with('-') ? value : -1;
}

}  // namespace takt
