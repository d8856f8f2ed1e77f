#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "shop/input_error.h"

// The cells of a CSV file or of one sheet of a workbook, in memory.
namespace takt {

inline constexpr std::size_t kMaxCells = 100'000'000;

/// Rows of text cells, stored in one buffer. Empty rows are left out, so a row's index is not its
/// line. Indices count from 0, and a row's index must be below `rows()`.
class Sheet {
 public:
  /// `source` is the name of the sheet in errors.
  explicit Sheet(std::string source) : source_(std::move(source)) {}

  /// Adds a row, unless all its cells are empty. It throws `InputError` if the sheet then exceeds
  /// `kMaxCells` or `kMaxFileBytes`.
  void add(const std::vector<std::string>& cells, int line);

  std::size_t rows() const { return rows_.size(); }
  std::size_t width(std::size_t row) const {
    return (row + 1 < rows_.size() ? rows_[row + 1].first_cell : starts_.size() - 1) -
           rows_[row].first_cell;
  }
  /// Empty if the row has no such column. The view is valid until the sheet is changed or moved.
  std::string_view cell(std::size_t row, std::size_t column) const {
    if (column >= width(row)) return {};
    const std::size_t index = rows_[row].first_cell + column;
    return std::string_view(text_).substr(starts_[index], starts_[index + 1] - starts_[index]);
  }
  const std::string& source() const { return source_; }
  int line(std::size_t row) const { return rows_[row].line; }
  SourceLocation location(std::size_t row) const { return {source_, line(row)}; }

 private:
  struct Row {
    std::uint32_t first_cell;
    int line;
  };

  std::string source_;
  std::string text_;
  std::vector<std::uint32_t> starts_{0};
  std::vector<Row> rows_;
};

}  // namespace takt
