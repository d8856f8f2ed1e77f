#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "formats/workbooks/workbook.h"
#include "formats/workbooks/workbook_cell.h"

// Collects the cells of a workbook's sheets, whatever its format, and resolves merged cells.
namespace takt {

inline constexpr std::size_t kMaxSheets = 10'000;
inline constexpr std::size_t kMaxMergedRanges = 10'000'000;

/// Cells that are merged. Lines count from 1 and columns from 0, and both ends are included.
struct MergedRange {
  std::int64_t line = 0;
  std::size_t column = 0;
  std::int64_t last_line = 0;
  std::size_t last_column = 0;
};

/// Builds sheets one after another. All of them together may have `kMaxCells` cells and
/// `kMaxFileBytes` of text. Any method throws `InputError` if a limit is exceeded.
class SheetBuilder {
 public:
  explicit SheetBuilder(std::string path) : path_(std::move(path)), sheet_(path_) {}

  /// Starts a sheet. Its name is empty if the format has no names.
  void start(const std::string& name);
  /// Sets a cell of the current row. An empty cell is ignored.
  void set(std::size_t column, WorkbookCell cell);
  bool has(std::size_t column) const { return column < cells_.size() && !cells_[column].empty(); }
  /// Adds the current row `copies` times, from `line` on.
  void end_row(std::int64_t line, bool is_hidden, std::int64_t copies = 1);
  /// Ranges may come before or after their cells.
  void merge(const MergedRange& range);
  void hide_columns(std::size_t first, std::size_t count);
  /// Counts work on cells that are not stored against the limit on cells.
  void count_cells(std::size_t count);
  /// The rows that have been added so far.
  Sheet& sheet() { return sheet_; }

  /// Ends the sheet. A value that is merged down is repeated in each row that has content of its
  /// own. A value that is merged across stays in its first column only.
  Sheet finish();
  /// Ends the sheet, and adds it to `tabs`.
  void finish_into(std::vector<WorkbookTab>& tabs, bool is_hidden);

 private:
  /// The range that starts in a column, and the row that has its value.
  struct Anchor {
    MergedRange range;
    std::size_t row = 0;
  };

  void resolve_merges();
  /// Returns whether a value was repeated from above.
  bool add_merged_row(const Sheet& plain, std::size_t row, const std::vector<Anchor>& anchors);
  void copy_cell(const Sheet& plain, std::size_t row, std::size_t column);
  [[noreturn]] void refuse(std::size_t limit, std::string_view what) const;

  std::string path_;
  std::string name_;
  Sheet sheet_;
  std::vector<std::string> cells_;
  std::vector<std::pair<std::size_t, CellMark>> marks_;
  std::vector<MergedRange> merges_;
  std::vector<bool> hidden_columns_;
  std::size_t cell_count_ = 0;
  std::size_t byte_count_ = 0;
  std::size_t copied_cell_count_ = 0;
};

/// Reads an attribute that counts rows or columns, or gives the position of one. It returns
/// `otherwise` unless that is a number from 1 to 2^31 - 1.
std::int64_t count_or(std::string_view text, std::int64_t otherwise);

}  // namespace takt
