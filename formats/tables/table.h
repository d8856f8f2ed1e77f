#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formats/columns/column_choice.h"
#include "formats/columns/sheet_settings.h"
#include "formats/columns/table_header.h"
#include "formats/sheets/sheet.h"

// Finds the header, the data rows and the wanted columns in a spreadsheet.
namespace takt {

/// The data rows of a CSV file or a workbook. It detects the encoding, the separator, the sheet and
/// the header, and chooses a column for each `Field` by heading and content. A `row` counts the
/// data rows from 0.
///
/// It copies the cells, and the views that it returns are valid as long as the table is.
class Table {
 public:
  /// `products` lists the shop's products, which help to detect the code page and the product's
  /// column. Assumptions are added to `notes`, which must outlive the table. It throws `InputError`
  /// if the file is malformed or ambiguous, or lacks a log's order or a list's product.
  Table(std::string_view bytes, const std::string& path, TableKind kind, SheetSettings settings,
        const std::vector<std::string>& products, std::vector<std::string>& notes);
  /// The same for a sheet that was made elsewhere.
  Table(Sheet sheet, TableKind kind, SheetSettings settings, std::vector<std::string>& notes);

  TableKind kind() const { return kind_; }
  std::size_t rows() const { return rows_.size(); }
  bool has(Field field) const { return choice_[field].has_value(); }
  /// Whether the user named the field's column in the settings.
  bool is_named(Field field) const {
    return has(field) && settings_.columns.contains(key_of(field, kind_));
  }
  /// Empty if the table does not have this field. It throws `InputError` for a workbook's formula
  /// that was never calculated, and for an error that the result of an order list depends on. Any
  /// other error cell is empty, and the table has warned of it.
  std::string_view cell(std::size_t row, Field field) const {
    const std::optional<std::size_t> column = choice_[field];
    if (!column) return {};
    const std::size_t at = rows_[row];
    if (sheet_.has_mark(at, *column, CellMark::error) ||
        sheet_.has_mark(at, *column, CellMark::uncalculated))
      return unreadable_cell(at, field);
    const std::string_view text = sheet_.cell(at, *column);
    const bool is_quoted =
        header_.is_template && text.size() > 1 && text.front() == '"' && text.back() == '"';
    return is_quoted ? text.substr(1, text.size() - 2) : text;
  }
  bool has_mark(std::size_t row, Field field, CellMark mark) const {
    return sheet_.has_mark(rows_[row], choice_[field].value_or(SIZE_MAX), mark);
  }
  int line(std::size_t row) const { return sheet_.line(rows_[row]); }
  SourceLocation location(std::size_t row) const { return {sheet_.source(), line(row)}; }
  SourceLocation header_location() const { return sheet_.location(header_.first_row); }
  /// The heading as written, or empty if the table does not have this field.
  std::string_view heading(Field field) const {
    const std::optional<std::size_t> column = choice_[field];
    return column ? header_.headings[*column].text : std::string_view();
  }
  const SheetSettings& settings() const { return settings_; }
  /// The separator of a CSV file, or 0 for a workbook.
  char separator() const { return separator_; }
  /// Adds `text` to the notes, after the name of the file.
  void note(const std::string& text) const { notes_->push_back(sheet_.source() + ": " + text); }
  /// Adds a note about something that may make the result wrong.
  void warn(const std::string& text) const { note("warning: " + text); }

  /// All the cells, with no check of their marks.
  const Sheet& sheet() const { return sheet_; }
  std::size_t sheet_row(std::size_t row) const { return rows_[row]; }
  std::optional<std::size_t> position(Field field) const { return choice_[field]; }
  /// The last row of the sheet that belongs to the header, and how many rows the header has.
  std::size_t header_row() const { return header_.last_row; }
  std::size_t header_rows() const { return header_.last_row - header_.first_row + 1; }

 private:
  void check_keys() const;
  bool read_workbook(std::string_view bytes, const std::vector<std::string>& products);
  void read_text(std::string_view text);
  void select_rows_and_columns(const std::vector<std::string>& products);
  void list_rows();
  InputError no_column_for(Field field, std::string_view more = "") const;
  void check_required_columns() const;
  void check_for_id(const SheetColumns& columns) const;
  bool tolerates_errors(Field field) const;
  void warn_of_errors() const;
  std::string_view unreadable_cell(std::size_t sheet_row, Field field) const;

  TableKind kind_;
  SheetSettings settings_;
  std::vector<std::string>* notes_;
  Sheet sheet_;
  char separator_ = 0;
  TableHeader header_;
  ColumnChoice choice_;
  /// The rows of the sheet that hold data.
  std::vector<std::uint32_t> rows_;
};

}  // namespace takt
