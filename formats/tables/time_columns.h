#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/tables/table.h"
#include "formats/time_spellings.h"

// Reads the columns of a table that hold times of day.
namespace takt {

/// What a plain number means in such a column.
enum class TimeNumberForm : std::uint8_t {
  /// 8.15, and also 8.
  dotted,
  /// 8.25, and also 8.
  hours,
  /// 0.34375, as a spreadsheet stores it.
  part_of_day,
  /// 0815 or 815.
  hhmm,
  /// 081500 or 81500.
  hhmmss,
  /// 29700, counted from midnight.
  seconds,
};

class TimeColumns {
 public:
  /// Finds the one form that fits the plain numbers in `fields`, and adds it to the table's notes.
  /// It throws `InputError` if times such as 8.50 could also be decimal hours.
  TimeColumns(const Table& table, std::vector<Field> fields);

  /// Returns nothing if `cell` is not a time. Of a date with a time, it returns the time.
  std::optional<WrittenTime> read(std::string_view cell) const;

 private:
  TimeNumberForm form_ = TimeNumberForm::hhmmss;
};

/// How far `since_1970` is past the midnight before it.
Duration time_of_day_at(Duration since_1970);

}  // namespace takt
