#include "formats/tables/date_cells.h"

#include <fmt/core.h>

#include <algorithm>
#include <string>

#include "formats/date_numbers.h"
#include "formats/date_spellings.h"
#include "formats/tables/column_text.h"
#include "shop/text.h"

namespace takt {
namespace {

using CellKind = DateCell::Kind;

/// A date that is valid in the other order only is a placeholder, or else a mistake.
std::optional<Date> date_in_order(const DateReadings& readings, DateOrder order) {
  if (const auto date = readings.in(order)) return date;
  const auto other = readings.in(DateOrder::unknown);
  return other && is_usual_placeholder(*other) ? other : std::nullopt;
}

bool is_at_midnight(const Date& date) {
  return time_of_day_at(date.since_1970) == Duration();
}

}  // namespace

DateCells::DateCells(const Table& table, const NumberLocale& numbers, TableKind kind,
                     const std::vector<Field>& dates, const std::vector<Field>& times,
                     std::optional<Duration> start)
    : table_(&table),
      numbers_(&numbers),
      kind_(kind),
      usual_date_(start),
      convention_(DateConvention::of(table, dates, start)),
      times_(table, times) {
  for (const Field field : dates) {
    if (has_date_numbers(field)) with_date_numbers_.push_back(field);
  }
  if (!usual_date_) usual_date_ = find_usual_date(dates);
  has_whole_due_days_ = has_only_midnights();
  if (has_whole_due_days_) {
    table.note(
        fmt::format("all the dates under {} are at midnight, so each means the end of its day",
                    quote(table.heading(Field::due))));
  }
}

std::optional<Date> DateCells::date_of_number_cell(std::string_view cell) const {
  const auto number = WrittenNumber::of(cell);
  if (!number || !number->unit.empty()) return std::nullopt;
  return date_of_number(number->plain(numbers_->decimal_mark_of(*number, Field::date)));
}

/// A mistyped number in a log costs one row. In an order list, it shows that all are durations.
bool DateCells::has_date_numbers(Field field) const {
  const bool is_log = kind_ == TableKind::log;
  if ((!is_log && !usual_date_) || std::ranges::count(convention_.unmarked, field) > 0)
    return false;
  const auto is_likely = [&](const Date& date) {
    const Duration ahead = date.since_1970 - usual_date_.value_or(Duration());
    return is_log ? is_modern(date) : ahead > -kDay * 1000 && ahead < kDay * 3650;
  };
  std::string example;
  std::ptrdiff_t majority = 0;
  const bool is_refuted = any_cell(*table_, {field}, [&](const WrittenCell& cell) {
    if (is_null_date(cell.text) || !WrittenNumber::of(cell.text) || parse_date(cell.text).is_date())
      return false;
    const std::optional<Date> date = date_of_number_cell(cell.text);
    if (date && is_likely(*date)) {
      if (example.empty()) example = fmt::format("{} as {}", cell.text, format_date(*date));
      ++majority;
      return false;
    }
    // The serial dates up to 2 stand for 1 January 1900, but those of 1901 are likelier durations.
    if (date && is_usual_placeholder(*date) &&
        (date->since_1970 >= Duration() || date->since_1970 <= date_of_serial(2).since_1970))
      return false;
    --majority;
    return !is_log;
  });
  if (is_refuted || majority <= 0) return false;
  table_->note(fmt::format("the numbers under {} are read as dates, {}{}",
                           quote(table_->heading(field)), example,
                           is_log ? "" : "; if they are times, give one a unit"));
  return true;
}

std::optional<Date> DateCells::date_in(std::string_view cell, Field field) const {
  const auto date = date_in_order(convention_.parse(cell, field).readings, order());
  if (date || std::ranges::count(with_date_numbers_, field) == 0) return date;
  const std::optional<Date> counted = date_of_number_cell(cell);
  return counted && (is_modern(*counted) || is_usual_placeholder(*counted)) ? counted
                                                                            : std::nullopt;
}

/// An anonymized or simulated log may lie wholly on 1 January 1970.
std::optional<Duration> DateCells::find_usual_date(const std::vector<Field>& dates) const {
  std::optional<Duration> usual;
  any_cell(*table_, dates, [&](const WrittenCell& cell) {
    const std::optional<Date> date = date_in(cell.text, cell.field);
    if (!date) return false;
    const bool is_sure = !is_usual_placeholder(*date);
    if (is_sure || (!usual && !is_at_midnight(*date) && date->since_1970 < kDay * 365 * 80))
      usual = date->since_1970;
    return is_sure;
  });
  return usual;
}

bool DateCells::is_placeholder(const Date& date) const {
  const bool is_near = usual_date_ && (date.since_1970 - *usual_date_).abs() < kDay * 3650;
  return !is_near && is_usual_placeholder(date);
}

bool DateCells::has_only_midnights() const {
  bool has_midnight = false;
  const bool has_other_time =
      any_cell(*table_, {Field::due, Field::due_time}, [&](const WrittenCell& cell) {
        if (cell.field == Field::due_time) {
          const auto time = times_.read(cell.text);
          has_midnight = has_midnight || time;
          return time && time->since_midnight != Duration();
        }
        const std::optional<Date> date = date_in(cell.text, cell.field);
        if (!date || !date->has_time || is_placeholder(*date)) return false;
        has_midnight = true;
        return !is_at_midnight(*date) || parse_written_date(cell.text, convention_.layout).ends_day;
      });
  return has_midnight && !has_other_time;
}

/// Reads a week, or a date with no year, which is taken to be the nearest such date.
std::optional<Date> DateCells::date_with_gaps(std::size_t row, Field field) const {
  bool is_week = false;
  const auto whole_date = [&](std::string_view text) {
    std::optional<Date> date = parse_week(text);
    if (!date) return parse_date(text).in(order());
    is_week = true;
    if (field == Field::due) date->since_1970 += kDay * 6;
    return date;
  };
  const std::string_view cell = table_->cell(row, field);
  std::optional<Date> nearest = whole_date(cell);
  if (!nearest && usual_date_) {
    const auto distance = [&](const Date& date) { return (date.since_1970 - *usual_date_).abs(); };
    const int year = 1970 + static_cast<int>(*usual_date_ / kDay / 365.2425);
    for (const int candidate : {year - 1, year, year + 1}) {
      const std::optional<Date> date = whole_date(with_year(cell, candidate).value_or(""));
      if (date && (!nearest || distance(*date) < distance(*nearest))) nearest = date;
    }
    if (nearest) missing_years_.add(row, field);
  }
  if (is_week) weeks_.add(row, field);
  return nearest;
}

DateCell DateCells::read(std::size_t row, Field date) const {
  const std::string_view cell = table_->cell(row, date);
  if (cell.empty()) return {};
  std::optional<Date> found = date_in(cell, date);
  const bool is_zero = cell.find_first_not_of('0') == std::string_view::npos &&
                       std::ranges::count(convention_.unmarked, date) > 0;
  if (found ? is_placeholder(*found) : is_zero || is_null_date(cell)) {
    placeholders_.add(row, date);
    return {};
  }
  if (!found) {
    if (parse_duration(cell, TimeUnit::second)) return {CellKind::other};
    if (is_undated(cell)) {
      words_.add(row, date);
      return {};
    }
    if (const auto time = parse_written_time(cell))
      return {CellKind::time_of_day, {time->since_midnight, true, time->offset}};
    found = date_with_gaps(row, date);
    if (!found) return {CellKind::other};
  }
  if (usual_date_ && (found->since_1970 - *usual_date_).abs() > kDay * 365 * 20)
    far_dates_.add(row, date);
  // The name of a zone has at least three letters.
  if (found->has_time && !found->offset &&
      std::ranges::count_if(cell, [](char c) { return c >= 'A'; }) > 2 &&
      parse_written_date(cell, convention_.layout).has_unclear_zone)
    unclear_zones_.add(row, date);
  return {CellKind::date,
          date == Field::due && has_whole_due_days_ ? Date{found->since_1970} : *found};
}

DateCell DateCells::read(std::size_t row, Field date, Field time) const {
  const DateCell day = read(row, date);
  const std::string_view cell = table_->cell(row, time);
  if (cell.empty() || (time == Field::due_time && has_whole_due_days_)) return day;
  const std::optional<WrittenTime> clock = times_.read(cell);
  if (!clock) return is_missing_value(cell) || is_null_date(cell) ? day : DateCell{CellKind::other};
  if (clock->has_unclear_zone) unclear_zones_.add(row, time);
  if (!table_->has(date))
    return {CellKind::time_of_day, {clock->since_midnight, true, clock->offset}};
  if (!day.is_date()) return {day.kind == CellKind::missing ? CellKind::missing : CellKind::other};
  // The offset of a mere day, as in 2026-03-02T00:00Z, says nothing about the time next to it.
  const Duration own_time = time_of_day_at(day.date.since_1970);
  const std::optional<Duration> offset =
      clock->offset || own_time == Duration() ? clock->offset : day.date.offset;
  return {CellKind::date, {day.date.since_1970 - own_time + clock->since_midnight, true, offset}};
}

void DateCells::report() const {
  const auto note = [&](const Tally& tally, std::string_view what) {
    if (tally.rows) table_->note(fmt::format("{} ({})", what, tally.rows.text(*table_)));
  };
  note(placeholders_, "placeholder dates count as missing");
  note(words_, "a word in place of a date counts as no date");
  note(far_dates_,
       "warning: some dates are over 20 years from the others, or from the start; check their "
       "years");
  note(weeks_, "a week means its Sunday as a due date, and otherwise its Monday");
  note(missing_years_, "a date with no year is read in the nearest year");
  note(unclear_zones_, "a time whose zone gives no sure offset is read on the shop's clock");
}

}  // namespace takt
