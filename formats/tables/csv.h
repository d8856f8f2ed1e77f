#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/document_node.h"

namespace takt {

/// As many as a workbook may have.
inline constexpr std::size_t kMaxColumns = 16'384;

/// A user's name as a cell that a spreadsheet will not run as a formula. It is quoted where needed,
/// and gains an apostrophe if it starts with one, or with = + - or @. `CsvReader` undoes both.
std::string csv_text(std::string_view text);

/// The rows of comma-separated values (RFC 4180). Empty rows are skipped, and cells are trimmed
/// unless quoted. It views the caller's decoded text, and throws `InputError`.
class CsvRows {
 public:
  CsvRows(std::string_view text, char separator, const std::string& path)
      : text_(text), separator_(separator), location_{path} {}

  /// False at the end.
  bool next();
  const std::vector<std::string>& cells() const { return cells_; }
  /// Where the row starts.
  const SourceLocation& location() const { return location_; }
  char separator() const { return separator_; }

 private:
  char peek() const { return position_ < text_.size() ? text_[position_] : '\n'; }
  std::string take_cell();
  std::string take_quoted_cell();

  std::string_view text_;
  char separator_;
  std::size_t position_ = 0;
  int line_ = 1;
  SourceLocation location_;
  std::vector<std::string> cells_;
};

/// Reads such rows under a header, as a program writes them. Semicolons or tabs separate the cells
/// if they do so in the first line. Every call may throw `InputError`.
class CsvReader {
 public:
  CsvReader(std::string_view bytes, const std::string& path);

  /// In lower case, with `_` for each space. None is repeated, but some may be empty.
  const std::vector<std::string>& header() const { return header_; }
  std::optional<std::size_t> find_column(std::string_view name) const;
  /// A column that must be there.
  std::size_t column(std::string_view name) const;

  /// Moves to the next row, which has a cell for each column. False at the end.
  bool next();
  /// A cell of the row; before the first, of the header as written.
  const std::string& operator[](std::size_t column) const { return rows_.cells().at(column); }
  /// The row as a map from headings to cells, without the empty cells. Between semicolons, the
  /// columns of `numbers` may have decimal commas, which become points.
  DocumentNode row(std::initializer_list<std::string_view> numbers = {}) const;
  /// Where the row starts; before the first, where the header does.
  const SourceLocation& location() const { return rows_.location(); }

 private:
  std::string number(std::size_t column) const;

  std::string text_;
  CsvRows rows_;
  std::vector<std::string> header_;
};

}  // namespace takt
