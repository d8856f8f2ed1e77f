#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "formats/columns/sheet_settings.h"
#include "formats/sheets/sheet.h"

// Describes what the columns of a sheet hold, so that they can be told apart by content.
namespace takt {

/// How many cells of each sort a column has, in a sample of its cells that are not empty. A cell
/// may be of several sorts.
struct ColumnContent {
  /// Missing values, placeholders for dates and a workbook's errors do not count.
  int filled = 0;
  /// Cells of a workbook that show an error or were never calculated.
  int unreadable = 0;
  int dates = 0;
  /// Dates with a time of day other than midnight.
  int timed_dates = 0;
  /// Numbers that may be dates, such as 46083 or 20260302.
  int date_numbers = 0;
  int times = 0;
  /// The times that are written on a day such as 1970-01-01, which may stand for no day.
  int dated_times = 0;
  /// Numbers that may be times of day, such as 0.25, 08.15 or 081500.
  int time_numbers = 0;
  /// Numbers, with or without a unit: "12", "1,5", "3 kg" or "2h".
  int numbers = 0;
  /// Cells that have only digits, and those among them that are multiples of ten.
  int integers = 0;
  int tens = 0;
  int with_digits = 0;
  int products = 0;
  int statuses = 0;
  int closed_statuses = 0;
  int ticks = 0;
  int urgencies = 0;
  int lifecycles = 0;
  int start_events = 0;

  /// Whether `count` is at least half of the cells, and not zero.
  bool mostly(int count) const { return count > 0 && 2 * count >= filled; }
  bool all(int count) const { return count > 0 && count == filled; }
  bool has_dates() const { return mostly(dates + date_numbers); }
  /// Whether it holds dates that a time of day in another column can complete.
  bool has_whole_days() const { return has_dates() && timed_dates == 0; }
};

/// The data rows of a sheet, column by column. The arguments must outlive it.
class SheetColumns {
 public:
  /// `rows` are indices into `sheet`. `products` are the names that a product column may hold.
  SheetColumns(const Sheet& sheet, std::span<const std::uint32_t> rows, std::size_t width,
               const std::vector<std::string>& products, const SheetSettings& settings);

  const Sheet& sheet() const { return *sheet_; }
  const ColumnContent& content(std::size_t column) const { return contents_[column]; }

  /// Whether `column` has other cells of the same sort as `cell`: dates, times, numbers or text.
  bool is_usual(std::string_view cell, std::size_t column) const;
  /// Whether no value is repeated.
  bool is_unique(std::size_t column) const;
  /// Whether a row has no value in it.
  bool has_gaps(std::size_t column) const;
  /// Whether it only numbers the rows: 1, 2, 3.
  bool is_row_number(std::size_t column) const;
  /// Whether it has the ids that Odoo makes up for an export.
  bool has_export_ids(std::size_t column) const {
    return !rows_.empty() && sheet_->cell(rows_.front(), column).starts_with("__export__.");
  }
  /// The first row of the sheet in which two columns differ, if any. A date does not differ from
  /// the same date with a time of day.
  std::optional<std::size_t> find_difference(std::size_t a, std::size_t b) const;
  /// The same, but two columns that only give different names to the same things do not differ.
  std::optional<std::size_t> find_different_grouping(std::size_t a, std::size_t b) const;

  /// Whether over a quarter of the values in `column` occur with several values of `place`.
  bool moves_between(std::size_t column, std::size_t place) const;

 private:
  const Sheet* sheet_;
  std::span<const std::uint32_t> rows_;
  std::vector<ColumnContent> contents_;
};

}  // namespace takt
