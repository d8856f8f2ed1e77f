#include "formats/logs/log_durations.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/logs/duration_cell.h"
#include "shop/text.h"

namespace takt {
namespace {

/// How the durations compare with the time from start to end, in the rows that have all three.
struct DurationAgreement {
  std::size_t equal = 0;
  std::size_t shorter = 0;
  /// Longer, or zero for work that took time.
  std::size_t impossible = 0;

  std::size_t rows() const { return equal + shorter + impossible; }
};

class DurationColumn {
 public:
  DurationColumn(LogRows& log, const Table& table, const NumberLocale& numbers, RowCounts& counts)
      : log_(&log),
        table_(&table),
        numbers_(&numbers),
        counts_(&counts),
        unit_(table.settings().duration_unit) {
    for (const OrderRows& order : log.orders) {
      for (const LogRow& row : order.rows) has_periods_ = has_periods_ || has_period(row);
    }
    if (!unit_) unit_ = unit_in_heading(table.heading(Field::duration));
    if (!unit_) unit_ = unit_that_agrees();
  }

  void state_work() {
    const DurationAgreement agreement = compare(unit_);
    const std::string heading = quote(table_->heading(Field::duration));
    if (agreement.rows() == 0 && has_number_without_unit_)
      table_->warn(
          fmt::format("{} is not used, because its unit is unknown; if it is the working "
                      "time without pauses, set --duration-unit",
                      heading));
    if (agreement.shorter == 0) return;
    if (agreement.impossible * 10 > agreement.rows() && !table_->is_named(Field::duration))
      return table_->note(fmt::format(
          "{} is not used, because in {} of {} rows it is zero, or longer than from start to end",
          heading, agreement.impossible, agreement.rows()));
    for (OrderRows& order : log_->orders) {
      for (LogRow& row : order.rows) {
        const std::optional<Duration> work = has_period(row) ? read(row, unit_) : std::nullopt;
        if (work > Duration()) row.stated_work = std::min(*work, *row.end - *row.start);
      }
    }
    table_->note(fmt::format(
        "{} is taken as the working time, and is shorter than from start to end in {} of {} rows; "
        "--column duration=none leaves it out",
        heading, agreement.shorter, agreement.rows()));
  }

  /// Where durations are the only source of the work, a separate setup time is missing from it.
  void warn_of_setup_column() const {
    const Sheet& sheet = table_->sheet();
    for (std::size_t at = 0; !has_periods_ && at < sheet.width(table_->header_row()); ++at) {
      const std::string_view heading = sheet.cell(table_->header_row(), at);
      const std::string word = fold_word(heading);
      if (at == table_->position(Field::duration) ||
          (word.find("setup") == std::string::npos && !word.starts_with("rust")))
        continue;
      return table_->warn(
          fmt::format("{} is not counted as work; if it is, add it to {} in the file",
                      quote(heading), quote(table_->heading(Field::duration))));
    }
  }

  /// A lone timestamp is the time of a booking, and so an end, unless fewer rows of an order
  /// overlap if it is their start.
  void orient_timestamps() {
    if (!table_->has(Field::timestamp) || has_periods_ || !log_->has_times_of_day) return;
    std::int64_t for_start = 0;
    for (OrderRows& order : log_->orders) {
      std::ranges::stable_sort(order.rows, {}, &LogRow::end);
      for (std::size_t i = 1; i < order.rows.size(); ++i) {
        const LogRow& earlier = order.rows[i - 1];
        if (!earlier.end) continue;
        const Duration between = *order.rows[i].end - *earlier.end;
        for_start += static_cast<int>(read(order.rows[i], unit_) > between) -
                     static_cast<int>(read(earlier, unit_) > between);
      }
    }
    if (for_start <= 0) return;
    for (OrderRows& order : log_->orders) {
      for (LogRow& row : order.rows) std::swap(row.start, row.end);
    }
  }

  void complete_periods(OrderRows& order) {
    Time next_start = Time(-kLongestTime);
    if (!log_->has_times_of_day)
      std::ranges::stable_sort(order.rows, {},
                               [](const LogRow& row) { return row.start ? row.start : row.end; });
    for (LogRow& row : order.rows) {
      const std::optional<Duration> work = needed_duration(row);
      if (!work) continue;
      row.stated_work = work;
      if (!log_->has_times_of_day) {
        const Time day = row.start ? *row.start : *row.end;
        row.start = std::max(day, next_start);
        next_start = std::min(*row.start + *work, day + kDay);
        counts_->note(row.index, "with a day and a duration, placed in turn from that day's start");
      } else if (row.start) {
        counts_->note(row.index, "whose end is calculated from the start and the duration");
      } else {
        counts_->note(row.index, "whose start is calculated from the end and the duration");
      }
      (row.start ? row.is_end_recorded : row.is_start_recorded) = false;
      if (!row.start) row.start = *row.end - *work;
      row.end = *row.start + *work;
    }
  }

 private:
  bool has_period(const LogRow& row) const {
    return log_->has_times_of_day && row.start && row.end && *row.start <= *row.end;
  }

  /// The duration of a row that has a time, but no whole period.
  std::optional<Duration> needed_duration(const LogRow& row) {
    if ((row.start && row.end && log_->has_times_of_day) || (!row.start && !row.end))
      return std::nullopt;
    has_number_without_unit_ = false;
    const std::optional<Duration> work = read(row, unit_);
    // Among whole periods, a row without one is a gap. Work that still runs has a duration so far.
    if (has_periods_) {
      const bool is_running = row.status && row.status != RowStatus::finished;
      return work > Duration() && !is_running ? work : std::nullopt;
    }
    if (has_number_without_unit_)
      throw InputError(
          table_->location(row.index),
          fmt::format("the duration {} under {} has no unit; set --duration-unit to second, "
                      "minute, hour or day",
                      quote(table_->cell(row.index, Field::duration)),
                      quote(table_->heading(Field::duration))));
    return work;
  }

  std::optional<Duration> read(const LogRow& row, std::optional<TimeUnit> unit) {
    const std::string_view cell = table_->cell(row.index, Field::duration);
    if (is_missing_value(cell)) return std::nullopt;
    const bool is_clock = cell.find(':') != std::string_view::npos;
    const std::string text =
        is_clock ? std::string(cell) : numbers_->plain(row.index, Field::duration);
    // A workbook's cell with a time has hours first, whatever its heading says.
    if (is_clock && table_->separator() == 0) unit = TimeUnit::hour;
    if (!unit && parse_number(text).value_or(0) != 0) {
      has_number_without_unit_ = true;
      return std::nullopt;
    }
    return parse_duration_cell(text, unit.value_or(TimeUnit::hour));
  }

  DurationAgreement compare(std::optional<TimeUnit> unit) {
    // A duration may be rounded to a tenth of its unit, and the times to a minute.
    const Duration rounding =
        kMinute + std::min(length_of(unit.value_or(TimeUnit::second)), kHour) / 20;
    DurationAgreement agreement;
    for (const OrderRows& order : log_->orders) {
      for (const LogRow& row : order.rows) {
        const std::optional<Duration> work = has_period(row) ? read(row, unit) : std::nullopt;
        if (!work) continue;
        const Duration pauses = *row.end - *row.start - *work;
        if (pauses.abs() <= rounding) {
          ++agreement.equal;
        } else {
          ++(pauses < Duration() || *work == Duration() ? agreement.impossible : agreement.shorter);
        }
      }
    }
    return agreement;
  }

  /// The unit in which the most durations are the time from start to end, if a quarter are.
  std::optional<TimeUnit> unit_that_agrees() {
    std::optional<TimeUnit> best;
    std::size_t most = 0;
    for (const TimeUnit unit :
         {TimeUnit::hour, TimeUnit::minute, TimeUnit::second, TimeUnit::day}) {
      const DurationAgreement agreement = compare(unit);
      if (agreement.equal <= most || agreement.equal * 4 < agreement.rows()) continue;
      most = agreement.equal;
      best = unit;
    }
    return best;
  }

  LogRows* log_;
  const Table* table_;
  const NumberLocale* numbers_;
  RowCounts* counts_;
  std::optional<TimeUnit> unit_;
  bool has_periods_ = false;
  bool has_number_without_unit_ = false;
};

}  // namespace

void apply_durations(LogRows& log, const Table& table, const NumberLocale& numbers,
                     RowCounts& counts) {
  if (!table.has(Field::duration)) return;
  DurationColumn column(log, table, numbers, counts);
  column.state_work();
  column.warn_of_setup_column();
  column.orient_timestamps();
  for (OrderRows& order : log.orders) column.complete_periods(order);
}

}  // namespace takt
