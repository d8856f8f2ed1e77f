#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "formats/logs/log_rows.h"
#include "formats/logs/row_counts.h"
#include "formats/tables/date_cells.h"

// Reads the dates and times in the rows of a log, as instants.
namespace takt {

/// All that its constructor is given must outlive it. It throws `InputError` if the table lacks a
/// needed column, or if its dates are ambiguous.
class LogTimes {
 public:
  /// If `zone` is empty and the times have offsets, it is set to a zone that has those offsets.
  LogTimes(const Table& table, const NumberLocale& numbers, std::string& zone, RowCounts& counts);

  /// Sets the start and the end of `row`, as far as it has them. The one time of an event is its
  /// end. It returns false if a cell holds something else than a date.
  bool read_period(LogRow& row);
  /// Reads a due date or an arrival. A day with no time stands for `default_time` on that day.
  std::optional<Time> read(std::size_t row, Field date, Field time, Duration default_time);

  /// Whether a start or an end so far was not at midnight.
  bool has_times_of_day() const { return has_times_of_day_; }
  void report() const { dates_.report(); }

 private:
  /// A start and an end as the log writes them.
  struct WrittenPeriod {
    DateCell start;
    DateCell end;
    bool passes_midnight = false;
  };

  WrittenPeriod written_period(const DateCells& dates, std::size_t row) const;
  DateCell written_time(const DateCells& dates, std::size_t row, Field date, Field time) const;
  void choose_zone();
  Time instant(std::size_t row, const Date& date);

  const Table* table_;
  std::string* zone_;
  RowCounts* counts_;
  Field end_date_;
  Field end_time_;
  DateCells dates_;
  bool has_times_of_day_ = false;
};

}  // namespace takt
