#include "formats/logs/log_times.h"

#include <fmt/core.h>

#include <utility>
#include <vector>

#include "formats/columns/cell_content.h"
#include "formats/logs/offset_zone.h"
#include "formats/zone.h"

namespace takt {
namespace {

/// An end that is a little before its start is more likely a mistake than work of nearly a day.
constexpr Duration kLongestNight = kHour * 16;

/// The column with the time of day of an end or an event.
Field end_time_field(const Table& table) {
  if (!table.has(Field::date) || !table.has(Field::timestamp)) return Field::end_time;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view cell = table.cell(row, Field::timestamp);
    if (is_time_cell(cell) || is_time_number_cell(cell)) return Field::timestamp;
    if (is_date_cell(cell) || is_date_number_cell(cell)) break;
  }
  return Field::end_time;
}

/// The column with the date of an end or an event. The table may lack it.
Field end_date_field(const Table& table) {
  if (table.has(Field::end) || table.has(Field::end_time) ||
      end_time_field(table) == Field::timestamp)
    return Field::end;
  if (table.has(Field::timestamp)) return Field::timestamp;
  return table.has(Field::start) || table.has(Field::start_time) ? Field::end : Field::date;
}

std::vector<Field> log_date_fields(Field end_time) {
  std::vector<Field> fields{Field::start, Field::end, Field::date, Field::arrival, Field::due};
  if (end_time != Field::timestamp) fields.push_back(Field::timestamp);
  return fields;
}

void check_time_columns(const Table& table) {
  const bool has_start = table.has(Field::start) || table.has(Field::start_time);
  const bool has_end = table.has(Field::end) || table.has(Field::end_time) ||
                       table.has(Field::timestamp) || (table.has(Field::date) && !has_start);
  const auto missing = [&](std::string_view what, std::string_view key) {
    return InputError(
        table.header_location(),
        fmt::format("there is no column for {}; name one with --column {}=HEADING", what, key));
  };
  if (!has_start && !has_end) throw missing("'start' or 'end'", "start");
  if (!has_end && !table.has(Field::duration) && !table.has(Field::lifecycle))
    throw missing("'end' or 'duration'", "end");
  for (const Field field : {Field::start, Field::end, Field::date, Field::timestamp}) {
    if (table.has(field)) return;
  }
  throw missing("'date', and the times have no day", "date");
}

}  // namespace

LogTimes::LogTimes(const Table& table, const NumberLocale& numbers, std::string& zone,
                   RowCounts& counts)
    : table_(&table),
      zone_(&zone),
      counts_(&counts),
      end_date_(end_date_field(table)),
      end_time_(end_time_field(table)),
      dates_(table, numbers, TableKind::log, log_date_fields(end_time_),
             {Field::start_time, end_time_, Field::arrival_time, Field::due_time}) {
  check_time_columns(table);
  if (zone.empty()) choose_zone();
}

/// A date whose time is empty counts as missing: ERP systems fill in the date of work that has not
/// ended.
DateCell LogTimes::written_time(const DateCells& dates, std::size_t row, Field date,
                                Field time) const {
  const DateCell cell = dates.read(row, date, time);
  const bool lacks_time = cell.is_date() && !cell.date.has_time && table_->has(time) &&
                          is_missing_value(table_->cell(row, time));
  return lacks_time ? DateCell() : cell;
}

LogTimes::WrittenPeriod LogTimes::written_period(const DateCells& dates, std::size_t row) const {
  WrittenPeriod period{written_time(dates, row, Field::start, Field::start_time),
                       written_time(dates, row, end_date_, end_time_)};
  auto& [start, end, passes_midnight] = period;
  // Some logs write the date of an end only if it differs from that of the start.
  // A table with ends has no timestamps, so that pairing gives the time of day alone.
  if (table_->has(Field::end) && table_->cell(row, Field::end).empty() &&
      table_->has(Field::end_time))
    end = dates.read(row, Field::timestamp, end_time_);

  const auto borrow_day = [](DateCell& cell, const DateCell& day) {
    if (cell.kind != DateCell::Kind::time_of_day || !day.is_date()) return false;
    cell.kind = DateCell::Kind::date;
    cell.date.since_1970 += day.date.since_1970 - time_of_day_at(day.date.since_1970);
    if (!cell.date.offset) cell.date.offset = day.date.offset;
    return true;
  };
  const DateCell day = end_date_ == Field::date ? end : dates.read(row, Field::date);
  const bool start_borrows_end = borrow_day(start, end);
  borrow_day(start, day);
  const bool end_borrows_start = borrow_day(end, start);
  borrow_day(end, day);
  const Duration length = end.date.since_1970 - start.date.since_1970;
  passes_midnight = (start_borrows_end || end_borrows_start) && length < Duration() &&
                    length + kDay <= kLongestNight;
  if (passes_midnight && end_borrows_start) end.date.since_1970 += kDay;
  if (passes_midnight && start_borrows_end) start.date.since_1970 -= kDay;
  return period;
}

void LogTimes::choose_zone() {
  constexpr std::size_t kRowsToTry = 1000;
  // A copy reads the cells, so that no placeholder is counted twice.
  const DateCells dates = dates_;
  std::vector<OffsetSample> samples;
  for (std::size_t row = 0; row < table_->rows() && (row < kRowsToTry || !samples.empty()); ++row) {
    const WrittenPeriod period = written_period(dates, row);
    for (const DateCell& cell : {period.start, period.end}) {
      if (cell.is_date() && cell.date.offset)
        samples.push_back({cell.date.since_1970 - *cell.date.offset, *cell.date.offset});
    }
  }
  if (samples.empty()) return;
  const OffsetZone zone = zone_of_offsets(std::move(samples));
  *zone_ = zone.name;
  const std::string_view fit = !zone.has_all_offsets ? ", although no zone has them all"
                               : zone.name == "UTC"  ? ""
                                                     : ", which has the same offsets";
  table_->note(fmt::format(
      "its times have offsets, so the scenario is in {}{}; use --time-zone to name the shop's time "
      "zone",
      zone.name, fit));
}

Time LogTimes::instant(std::size_t row, const Date& date) {
  if (date.offset) {
    if (zone_->empty()) {
      *zone_ = "UTC";
      table_->note(
          "some of its times have offsets, so the scenario is in UTC; use --time-zone to name the "
          "shop's time zone");
    }
    return Time(date.since_1970 - *date.offset);
  }
  const ZoneTime moment = utc_at(date.since_1970, *zone_);
  if (!moment.is_unique)
    counts_->note(
        row,
        "in an hour that the clocks skip or repeat, read with the offset from before the change");
  return Time(moment.utc);
}

bool LogTimes::read_period(LogRow& row) {
  const auto [start, end, passes_midnight] = written_period(dates_, row.index);
  for (const DateCell& cell : {start, end}) {
    if (!cell.is_date() && cell.kind != DateCell::Kind::missing) return false;
    if (cell.is_date() && time_of_day_at(cell.date.since_1970) != Duration())
      has_times_of_day_ = true;
  }
  if (passes_midnight) counts_->note(row.index, "whose work is taken to pass midnight");
  if (start.is_date()) row.start = instant(row.index, start.date);
  if (end.is_date()) row.end = instant(row.index, end.date);
  // Work from 02:50 to 02:10 is possible in the night in which the clocks go back.
  if (row.start && row.end && *row.end < *row.start && !end.date.offset &&
      wall_clock_at(row.end->since_zero() + kHour, *zone_) == end.date.since_1970)
    *row.end += kHour;
  return true;
}

std::optional<Time> LogTimes::read(std::size_t row, Field date, Field time, Duration default_time) {
  if (!table_->has(date)) return std::nullopt;
  DateCell cell = dates_.read(row, date, time);
  if (cell.kind == DateCell::Kind::missing) return std::nullopt;
  if (!cell.is_date()) {
    counts_->note(row, date == Field::due ? "whose due date is not a date, and is ignored"
                                          : "whose arrival is not a date, and is ignored");
    return std::nullopt;
  }
  if (!cell.date.has_time) cell.date.since_1970 += default_time;
  return instant(row, cell.date);
}

}  // namespace takt
