#pragma once

#include <string_view>

// Tests of what one cell may hold, with which a table chooses its columns. A cell may pass several:
// 46083 may be a date or a number, and 0815 a time of day or a number. An empty cell passes none.
namespace takt {

/// A date in any spelling, with or without a time of day, or a placeholder such as 00.00.0000.
/// Plain numbers do not count.
bool is_date_cell(std::string_view cell);
/// A plain number that may stand for a date from 1970 to 2199: a spreadsheet's serial date,
/// 20260302, 02032026, 20260302081500, or a Unix time.
bool is_date_number_cell(std::string_view cell);

/// A time of day with no date: 8:15, 8h15, 8 AM or 08.15.00. A time on a day that stands for no
/// day, as in 1899-12-30 08:15, counts too. Plain numbers do not.
bool is_time_cell(std::string_view cell);
/// A plain number that may stand for a time of day: 08.15, 0815, 81500, 8,25 or 0.34375.
bool is_time_number_cell(std::string_view cell);

/// A number with any decimal mark and grouping, and perhaps a sign, a currency or a unit of
/// quantity.
bool is_number_cell(std::string_view cell);

}  // namespace takt
