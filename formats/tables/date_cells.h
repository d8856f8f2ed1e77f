#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/dates.h"
#include "formats/tables/date_convention.h"
#include "formats/tables/locale_detection.h"
#include "formats/tables/row_tally.h"
#include "formats/tables/table.h"
#include "formats/tables/time_columns.h"

// Reads the dates of an order list or a log, however the table writes them.
namespace takt {

struct DateCell {
  enum class Kind : std::uint8_t {
    /// It is empty, a word such as "NULL", or a placeholder such as 1900-01-01.
    missing,
    date,
    /// It has a time but no day. `date.since_1970` counts from midnight.
    time_of_day,
    /// Anything else: a duration such as "510" or "2h", or a mistake.
    other,
  };
  Kind kind = Kind::missing;
  Date date;

  bool is_date() const { return kind == Kind::date; }
};

/// Finds out once how a table writes its dates, and then reads single cells. The table and
/// `numbers` must outlive it. Fields that the table lacks may be named, and their cells are
/// missing.
class DateCells {
 public:
  /// `dates` are all the fields that hold dates, and `times` all those that hold times of day.
  ///
  /// In a log, a plain number is a date if it can be one. In an order list it is a duration, unless
  /// all the numbers in its column give dates near `start`, the date of time 0.
  ///
  /// It adds its assumptions to the table's notes. It throws `InputError` if the order of day and
  /// month, or the meaning of a time such as 8.50, cannot be decided.
  DateCells(const Table& table, const NumberLocale& numbers, TableKind kind,
            const std::vector<Field>& dates, const std::vector<Field>& times,
            std::optional<Duration> start = {});

  /// Reads a cell of one of `dates`. If all the dates of `Field::due` are at midnight, they have no
  /// time of day, so they stand for whole days. A week is its Sunday in that field, and
  /// its Monday in any other.
  DateCell read(std::size_t row, Field date) const;
  /// Joins a cell of one of `dates` with a cell of one of `times`, in any pairing. With no time, it
  /// gives the date alone. With a time, it gives `time_of_day` if the table has no such date
  /// column, and `missing` if the date is missing. If either cell is unreadable, it gives `other`.
  DateCell read(std::size_t row, Field date, Field time) const;

  /// `unknown` if no date depends on it.
  DateOrder order() const { return convention_.order; }

  /// Adds notes on the placeholders and incomplete dates that `read` has met. Call it after the
  /// last row.
  void report() const;

 private:
  /// Counts a row once, however often it is read.
  struct Tally {
    RowTally rows;
    std::optional<std::size_t> last_row;

    void add(std::size_t row, Field field) {
      if (std::exchange(last_row, row) != row) rows.add(row, field);
    }
  };

  bool has_date_numbers(Field field) const;
  bool has_only_midnights() const;
  bool is_placeholder(const Date& date) const;
  std::optional<Date> date_in(std::string_view cell, Field field) const;
  std::optional<Date> date_of_number_cell(std::string_view cell) const;
  std::optional<Date> date_with_gaps(std::size_t row, Field field) const;
  std::optional<Duration> find_usual_date(const std::vector<Field>& dates) const;

  const Table* table_;
  const NumberLocale* numbers_;
  TableKind kind_;
  /// A date that is surely real. A placeholder lies far from it.
  std::optional<Duration> usual_date_;
  DateConvention convention_;
  TimeColumns times_;
  std::vector<Field> with_date_numbers_;
  bool has_whole_due_days_ = false;
  mutable Tally placeholders_;
  mutable Tally words_;
  mutable Tally far_dates_;
  mutable Tally weeks_;
  mutable Tally missing_years_;
  mutable Tally unclear_zones_;
};

}  // namespace takt
