#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "shop/formats/node.h"

namespace takt {

/// A user's name as a cell that a spreadsheet will not run as a formula. It is quoted where needed,
/// and gains an apostrophe if it starts with one, or with = + - or @. `CsvReader` undoes both.
std::string csv_text(std::string_view text);

/// Reads comma-separated values (RFC 4180) under a header, a row at a time. Semicolons or tabs
/// separate the cells if they do so in the first line. Empty rows are skipped, and cells are
/// trimmed unless quoted. Every call may throw `InputError`.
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
  const std::string& operator[](std::size_t column) const { return cells_.at(column); }
  /// The row as a map from headings to cells, without the empty cells. Between semicolons, the
  /// columns of `numbers` may have decimal commas, which become points.
  Node row(std::initializer_list<std::string_view> numbers = {}) const;
  /// Where the row starts; before the first, where the header does.
  const Place& place() const { return place_; }

 private:
  std::string number(std::size_t column) const;
  bool take_filled_row();
  std::string take_cell();
  std::string take_quoted_cell();

  std::string text_;
  char separator_ = ',';
  std::size_t position_ = 0;
  int line_ = 1;
  Place place_;
  std::vector<std::string> header_;
  std::vector<std::string> cells_;
};

}  // namespace takt
