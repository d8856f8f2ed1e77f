#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formats/dates.h"
#include "formats/document_node.h"
#include "formats/tables/sheet.h"

// Finds the header and the wanted columns in a spreadsheet that a person made.
namespace takt {

/// A column that a reader looks for.
struct Column {
  /// The column's name in settings and errors.
  std::string_view key;
  /// The headings that are recognized, separated by spaces, with the most likely first. They are in
  /// lower case, and contain only letters and digits.
  std::string_view headings;
  bool is_required = false;
};

/// Settings with which a user resolves what a file's content leaves ambiguous. Whatever is not set
/// is detected.
struct SheetSettings {
  std::string sheet;
  std::string encoding;
  /// The decimal mark: '.', ',', or 0 if it is not set.
  char decimal = 0;
  DateOrder date_order = DateOrder::unknown;
  /// The heading to use for a `Column::key`.
  std::map<std::string, std::string, std::less<>> columns;

  /// Reads a map with the keys `sheet`, `encoding`, `decimal` and `columns`. `node` may be null. It
  /// throws `InputError`.
  static SheetSettings read(const DocumentNode* node, DateOrder date_order);
};

/// The rows below the header of a CSV file or a workbook. It detects the encoding, the separator,
/// the sheet and the header row. A `column` argument is an index into the caller's list of columns,
/// wherever that column is in the file. A `row` counts from 0, below the header.
///
/// It copies the cells, and the views that it returns are valid as long as the table is.
class Table {
 public:
  /// `expected` lists names that the file may contain, which helps to detect its code page.
  /// Assumptions are added to `notes`. Both `columns` and `notes` must outlive the table. It throws
  /// `InputError` if the file is malformed, or a required column is missing.
  Table(std::string_view bytes, const std::string& path, std::span<const Column> columns,
        SheetSettings settings, const std::vector<std::string>& expected,
        std::vector<std::string>& notes);

  std::size_t rows() const { return sheet_.rows() - header_ - 1; }
  bool has(std::size_t column) const { return positions_[column].has_value(); }
  /// Empty if the file does not have this column.
  std::string_view cell(std::size_t row, std::size_t column) const {
    const std::optional<std::size_t> position = positions_[column];
    return position ? sheet_.cell(header_ + 1 + row, *position) : std::string_view();
  }
  int line(std::size_t row) const { return sheet_.line(header_ + 1 + row); }
  SourceLocation location(std::size_t row) const { return {sheet_.source(), line(row)}; }
  SourceLocation header_location() const { return sheet_.location(header_); }
  /// The heading as written, or empty if the file does not have this column.
  std::string_view heading(std::size_t column) const {
    return sheet_.cell(header_, positions_[column].value_or(SIZE_MAX));
  }
  const SheetSettings& settings() const { return settings_; }
  /// The separator of a CSV file, or 0 for a workbook.
  char separator() const { return separator_; }
  /// Adds `text` to the notes, after the name of the file.
  void note(const std::string& text) const { notes_->push_back(sheet_.source() + ": " + text); }

 private:
  /// For each of the caller's columns, its position in the file, if it is there.
  using Positions = std::vector<std::optional<std::size_t>>;

  Positions match(const Sheet& sheet, std::size_t row) const;
  /// Returns whether `sheet` has a better header row than the best so far, and remembers that row.
  bool find_better_header(const Sheet& sheet);
  bool has_required_columns() const;
  void read_workbook(std::string_view bytes, const std::string& path);
  void read_text(std::string_view text, const std::string& path);
  void check_unused(std::string_view written) const;
  void check_header() const;
  void check_widths() const;

  std::span<const Column> columns_;
  SheetSettings settings_;
  std::vector<std::string>* notes_;
  Sheet sheet_;
  char separator_ = 0;
  std::size_t header_ = 0;
  Positions positions_;
  /// Rates the best header so far: 100 per required column, and 1 per optional column.
  int score_ = -1;
};

}  // namespace takt
