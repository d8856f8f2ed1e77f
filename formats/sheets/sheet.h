#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "shop/input_error.h"

// The cells of a CSV file or of one sheet of a workbook, in memory.
namespace takt {

inline constexpr std::size_t kMaxCells = 100'000'000;

/// What a workbook tells about a cell besides its text. A cell may have several marks.
enum class CellMark : std::uint8_t {
  none = 0,
  /// It shows an error, and its text is one such as "#N/A".
  error = 1,
  /// It has a formula that was never calculated, so its text is not its value.
  uncalculated = 2,
  /// It is merged with the cell above, and repeats its text.
  merged_down = 4,
  /// It is merged with the cells to its right, which are empty.
  merged_across = 8,
  /// Its text, such as "02:00" or "36:30", is a length of time and not a time of day.
  elapsed = 16,
};

/// Rows of text cells, stored in one buffer. Empty rows are left out, so a row's index is not its
/// line. Indices count from 0, and a row's index must be below `rows()`.
class Sheet {
 public:
  /// `source` is the name of the sheet in errors.
  explicit Sheet(std::string source) : source_(std::move(source)) {}

  /// Adds a row, unless all its cells are empty. It throws `InputError` if the sheet then exceeds
  /// `kMaxCells` or `kMaxFileBytes`.
  void add(const std::vector<std::string>& cells, int line, bool is_hidden = false);
  /// The row must have this column.
  void mark(std::size_t row, std::size_t column, CellMark mark);
  void hide_column(std::size_t column);
  void add_note(std::string text) { notes_.push_back(std::move(text)); }

  std::size_t rows() const { return rows_.size(); }
  std::size_t cells() const { return starts_.size() - 1; }
  std::size_t text_size() const { return text_.size(); }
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

  /// Whether a filter, a collapsed group or a person hid the row.
  bool is_hidden(std::size_t row) const { return hidden_rows_[row]; }
  bool is_column_hidden(std::size_t column) const {
    return column < hidden_columns_.size() && hidden_columns_[column];
  }
  bool has_mark(std::size_t row, std::size_t column, CellMark mark) const {
    const std::size_t index = rows_[row].first_cell + column;
    return index < marks_.size() && column < width(row) &&
           (marks_[index] & static_cast<std::uint8_t>(mark)) != 0;
  }
  /// Throws `InputError`, with the cause and the remedy, if the cell shows an error or was never
  /// calculated. Call it for the cells that are used.
  void check_value(std::size_t row, std::size_t column) const;
  /// What was assumed while reading. Whoever uses this sheet passes it on to the user.
  const std::vector<std::string>& notes() const { return notes_; }

 private:
  struct Row {
    std::uint32_t first_cell;
    int line;
  };

  std::string source_;
  std::string text_;
  std::vector<std::uint32_t> starts_{0};
  std::vector<Row> rows_;
  std::vector<bool> hidden_rows_;
  std::vector<bool> hidden_columns_;
  /// The marks of each cell, up to the last cell that has one.
  std::vector<std::uint8_t> marks_;
  std::vector<std::string> notes_;
};

}  // namespace takt
