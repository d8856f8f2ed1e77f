#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/document_node.h"

// Reads and writes comma-separated values. For lists that people make in a spreadsheet, use
// `Table`.
namespace takt {

/// The same limit as in an `.xlsx` workbook.
inline constexpr std::size_t kMaxColumns = 16'384;

/// Formats a user's text as a cell that a spreadsheet will not run as a formula. It adds quotes
/// where needed. It puts an apostrophe before text that starts with an apostrophe, a tab, a
/// carriage return or one of = + - @. `CsvReader` removes both again.
std::string csv_text(std::string_view text);

/// How a file uses quotes.
struct CsvQuoting {
  char quote = '"';
  /// Whether a cell that breaks RFC 4180 is read in the most likely way, instead of being refused.
  /// A quote in it may then follow a backslash, or stand alone.
  bool is_lenient = false;
};

/// Splits decoded text into rows and cells (RFC 4180). Empty rows are skipped, and cells are
/// trimmed unless they are quoted. The text must outlive it.
class CsvRows {
 public:
  CsvRows(std::string_view text, char separator, const std::string& path, CsvQuoting quoting = {})
      : text_(text), separator_(separator), quoting_(quoting), location_{path} {}

  /// Moves to the next row, and returns false at the end. It throws `InputError` for a malformed
  /// row.
  bool next();
  /// The cells of the current row. They are valid until the next call of `next`.
  const std::vector<std::string>& cells() const { return cells_; }
  /// Where the current row starts.
  const SourceLocation& location() const { return location_; }
  char separator() const { return separator_; }
  /// Whether a quote of the current row was out of place, and was taken as text.
  bool has_stray_quote() const { return has_stray_quote_; }

 private:
  char peek() const { return position_ < text_.size() ? text_[position_] : '\n'; }
  std::string take_cell();
  std::string take_quoted_cell();
  std::optional<std::string> try_quoted_cell(bool has_backslashes);
  std::string take_cell_with_stray_quote();
  std::string_view take_until_separator();

  std::string_view text_;
  char separator_;
  CsvQuoting quoting_;
  bool has_stray_quote_ = false;
  std::size_t position_ = 0;
  int line_ = 1;
  SourceLocation location_;
  std::vector<std::string> cells_;
};

/// Reads a CSV file whose first row is the header, as a program writes it. The separator is the
/// first comma, semicolon or tab in the first line.
///
/// It keeps a decoded copy of the bytes and points into that copy, so it must not be copied or
/// moved. The constructor, `column`, `next` and `row` may throw `InputError`.
class CsvReader {
 public:
  CsvReader(std::string_view bytes, const std::string& path);

  /// The headings in lower case, with `_` for each space. None is repeated, but some may be empty.
  const std::vector<std::string>& header() const { return header_; }
  std::optional<std::size_t> find_column(std::string_view name) const;
  /// The index of a required column.
  std::size_t column(std::string_view name) const;

  /// Moves to the next row, and returns false at the end. The row must have one cell per column.
  bool next();
  /// A cell of the current row. Before the first `next`, it is a heading as written.
  const std::string& operator[](std::size_t column) const { return rows_.cells().at(column); }
  /// The current row as a map from headings to cells, without the empty cells. If the separator is
  /// a semicolon, decimal commas in the columns named in `numbers` become points.
  DocumentNode row(std::initializer_list<std::string_view> numbers = {}) const;
  /// Where the current row starts. Before the first `next`, it is where the header starts.
  const SourceLocation& location() const { return rows_.location(); }

 private:
  std::string number(std::size_t column) const;

  std::string text_;
  CsvRows rows_;
  std::vector<std::string> header_;
};

}  // namespace takt
