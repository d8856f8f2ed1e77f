#include "formats/tables/time_columns.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "formats/columns/cell_content.h"
#include "formats/columns/written_number.h"
#include "formats/date_spellings.h"
#include "formats/tables/column_text.h"
#include "shop/text.h"

namespace takt {
namespace {

using Form = TimeNumberForm;
constexpr std::size_t kFormCount = static_cast<std::size_t>(Form::seconds) + 1;

std::optional<Duration> clock_time(int hours, int minutes, int seconds = 0) {
  if (minutes > 59 || seconds > 59) return std::nullopt;
  return kHour * hours + kMinute * minutes + kSecond * seconds;
}

std::optional<Duration> time_in_form(const WrittenNumber& number, Form form) {
  if (number.is_negative || !number.unit.empty() || number.has_groups || number.whole.size() > 6)
    return std::nullopt;
  const int whole = value_of_digits(number.whole);
  const double value = std::min(parse_number(number.plain(number.decimal)).value_or(1e6), 1e6);
  const bool is_whole = value == whole;
  std::optional<Duration> time;
  switch (form) {
    case Form::dotted:
      // A spreadsheet drops the last zero of 8.30.
      if (number.fraction.size() <= 2 && number.whole.size() <= 2)
        time = clock_time(whole, value_of_digits((number.fraction + "00").substr(0, 2)));
      break;
    case Form::hours:
      if (number.whole.size() <= 2) time = kSecond * std::llround(value * 3600);
      break;
    case Form::part_of_day:
      if (number.whole.size() <= 1) time = kSecond * std::llround(value * 86'400);
      break;
    case Form::hhmm:
      if (is_whole && number.whole.size() <= 4) time = clock_time(whole / 100, whole % 100);
      break;
    case Form::hhmmss:
      if (is_whole) time = clock_time(whole / 10'000, whole / 100 % 100, whole % 100);
      break;
    case Form::seconds:
      if (is_whole && (whole == 0 || !number.whole.starts_with('0'))) time = kSecond * whole;
      break;
  }
  return time && *time <= kDay ? time : std::nullopt;
}

struct FormEvidence {
  /// How many numbers fit each form.
  std::array<std::size_t, kFormCount> fitting{};
  /// The first number that is not 0, and the first that has a fraction.
  std::optional<WrittenCell> example;
  std::optional<WrittenCell> fractional;
  /// As in 08.15, which no program writes for a number.
  bool has_leading_zero = false;
  /// Whether a number has a fraction that is rare among decimal hours, as 8.15 and 8.30 have.
  bool has_clock_fraction = false;
  bool has_short_fraction = false;
  bool has_comma = false;
  bool has_whole_minutes_as_seconds = true;
  bool has_whole_minutes_as_hhmmss = true;

  void add(const WrittenCell& cell, const WrittenNumber& number) {
    for (std::size_t form = 0; form < kFormCount; ++form) {
      if (time_in_form(number, static_cast<Form>(form))) ++fitting.at(form);
    }
    const int whole = value_of_digits(number.whole);
    const int hundredths = value_of_digits((number.fraction + "00").substr(0, 2));
    if (!example && (whole != 0 || hundredths != 0)) example = cell;
    if (!fractional && hundredths != 0) fractional = cell;
    has_leading_zero = has_leading_zero || (number.whole.size() == 2 && number.whole[0] == '0');
    has_clock_fraction = has_clock_fraction || hundredths % 25 != 0;
    has_short_fraction = has_short_fraction || number.fraction.size() == 1;
    has_comma = has_comma || number.decimal == ',';
    has_whole_minutes_as_seconds = has_whole_minutes_as_seconds && whole % 60 == 0;
    has_whole_minutes_as_hhmmss = has_whole_minutes_as_hhmmss && whole % 100 == 0;
  }

  /// A mistyped cell must not change the form of the others, so nearly all is enough.
  bool fits(Form form) const {
    const std::size_t most = std::ranges::max(fitting);
    return fitting.at(static_cast<std::size_t>(form)) >= most - most / 20;
  }
};

/// Decides between a clock's 8.25 and decimal hours, if all the numbers fit both.
Form dotted_or_hours(const Table& table, const FormEvidence& evidence) {
  if (!evidence.fractional) return Form::hours;
  if (const char decimal = table.settings().decimal; decimal != 0)
    return (decimal == ',') == evidence.has_comma ? Form::hours : Form::dotted;
  if (evidence.has_leading_zero) return Form::dotted;
  if (evidence.has_clock_fraction && !evidence.has_short_fraction && !evidence.has_comma)
    return Form::dotted;
  throw InputError(
      table.location(evidence.fractional->row),
      fmt::format("in the time {}, the mark may be before minutes or before decimals of an hour; "
                  "set 'decimal', or --decimal, to {} for minutes, or to {} for decimals",
                  quote(evidence.fractional->text), evidence.has_comma ? "point" : "comma",
                  evidence.has_comma ? "comma" : "point"));
}

Form likeliest_form(const Table& table, const FormEvidence& evidence) {
  if (evidence.fits(Form::part_of_day) && evidence.fractional) return Form::part_of_day;
  if (evidence.fits(Form::hours))
    return evidence.fits(Form::dotted) ? dotted_or_hours(table, evidence) : Form::hours;
  if (evidence.fits(Form::hhmm)) return Form::hhmm;
  const bool prefers_seconds = evidence.fits(Form::seconds) &&
                               evidence.has_whole_minutes_as_seconds &&
                               !evidence.has_whole_minutes_as_hhmmss;
  return evidence.fits(Form::hhmmss) && !prefers_seconds ? Form::hhmmss : Form::seconds;
}

}  // namespace

TimeColumns::TimeColumns(const Table& table, std::vector<Field> fields) {
  // Without a column of days, a timestamp is a whole date.
  if (!table.has(Field::date)) std::erase(fields, Field::timestamp);
  FormEvidence evidence;
  for_each_cell(table, fields, [&](const WrittenCell& cell) {
    const auto number = WrittenNumber::of(cell.text);
    if (number && is_time_number_cell(cell.text)) evidence.add(cell, *number);
  });
  if (!evidence.example) return;
  form_ = likeliest_form(table, evidence);
  if (const auto time = read(evidence.example->text)) {
    table.note(fmt::format("the numbers under {} are read as times of day, {} as {}",
                           quote(table.heading(evidence.example->field)), evidence.example->text,
                           format_time_of_day(time->since_midnight)));
  }
}

std::optional<WrittenTime> TimeColumns::read(std::string_view cell) const {
  if (const auto time = parse_written_time(cell)) return time;
  if (const auto number = WrittenNumber::of(cell)) {
    const std::optional<Duration> time = time_in_form(*number, form_);
    return time ? std::optional(WrittenTime{*time}) : std::nullopt;
  }
  const DateReadings readings = parse_date(cell);
  const std::optional<Date> date = readings.day_first ? readings.day_first : readings.month_first;
  if (!date || !date->has_time) return std::nullopt;
  return WrittenTime{time_of_day_at(date->since_1970), date->offset};
}

Duration time_of_day_at(Duration since_1970) {
  const Duration rest(since_1970.micros() % kDay.micros());
  return rest < Duration() ? rest + kDay : rest;
}

}  // namespace takt
