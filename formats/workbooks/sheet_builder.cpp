#include "formats/workbooks/sheet_builder.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "formats/sheets/csv.h"
#include "formats/text_file.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr std::size_t kMaxCopiedCells = 10'000'000;

}  // namespace

void SheetBuilder::start(const std::string& name) {
  name_ = name;
  sheet_ = Sheet(name.empty() ? path_ : fmt::format("{} (sheet {})", path_, quote(name)));
}

void SheetBuilder::refuse(std::size_t limit, std::string_view what) const {
  throw InputError({sheet_.source()},
                   fmt::format("the workbook has over {} {}; split it", limit, what));
}

void SheetBuilder::count_cells(std::size_t count) {
  cell_count_ += count;
  if (cell_count_ > kMaxCells) refuse(kMaxCells, "cells");
}

void SheetBuilder::set(std::size_t column, WorkbookCell cell) {
  if (cell.text.empty() || has(column)) return;
  if (column >= kMaxColumns) refuse(kMaxColumns, "columns");
  byte_count_ += cell.text.size();
  if (byte_count_ > kMaxFileBytes) refuse(kMaxFileBytes >> 20U, "MiB of text");
  if (column >= cells_.size()) cells_.resize(column + 1);
  cells_[column] = std::move(cell.text);
  if (cell.mark != CellMark::none) marks_.emplace_back(column, cell.mark);
}

void SheetBuilder::end_row(std::int64_t line, bool is_hidden, std::int64_t copies) {
  copied_cell_count_ += (copies - 1) * cells_.size();
  if (copied_cell_count_ > kMaxCopiedCells) refuse(kMaxCopiedCells, "cells in repeated rows");
  for (std::size_t column = 0; copies > 1 && column < cells_.size(); ++column)
    byte_count_ += (copies - 1) * cells_[column].size();
  if (byte_count_ > kMaxFileBytes) refuse(kMaxFileBytes >> 20U, "MiB of text");
  count_cells(copies * cells_.size());
  for (std::int64_t copy = 0; copy < copies && !cells_.empty(); ++copy) {
    sheet_.add(cells_, static_cast<int>(std::min<std::int64_t>(line + copy, INT32_MAX)), is_hidden);
    for (const auto& [column, mark] : marks_) sheet_.mark(sheet_.rows() - 1, column, mark);
  }
  cells_.clear();
  marks_.clear();
}

void SheetBuilder::merge(const MergedRange& range) {
  if (range.last_line < range.line || range.last_column < range.column) return;
  if (range.last_line == range.line && range.last_column == range.column) return;
  if (merges_.size() == kMaxMergedRanges) refuse(kMaxMergedRanges, "merged ranges");
  merges_.push_back(range);
}

void SheetBuilder::hide_columns(std::size_t first, std::size_t count) {
  if (first >= kMaxColumns) return;
  count_cells(std::min(count, kMaxColumns - first));
  hidden_columns_.resize(std::max(hidden_columns_.size(), std::min(first + count, kMaxColumns)));
  std::fill_n(hidden_columns_.begin() + static_cast<std::ptrdiff_t>(first),
              std::min(count, kMaxColumns - first), true);
}

void SheetBuilder::copy_cell(const Sheet& plain, std::size_t row, std::size_t column) {
  WorkbookCell cell{std::string(plain.cell(row, column))};
  for (const CellMark mark : {CellMark::elapsed, CellMark::error, CellMark::uncalculated}) {
    if (plain.has_mark(row, column, mark)) cell.mark = mark;
  }
  set(column, std::move(cell));
}

bool SheetBuilder::add_merged_row(const Sheet& plain, std::size_t row,
                                  const std::vector<Anchor>& anchors) {
  const int line = plain.line(row);
  const Anchor* over = nullptr;
  bool has_own_content = false;
  bool is_filled = false;
  for (std::size_t column = 0; column < std::max(plain.width(row), anchors.size()); ++column) {
    if (column < anchors.size() && anchors[column].range.last_line >= line) over = &anchors[column];
    if (over != nullptr && over->range.last_column < column) over = nullptr;
    const std::string_view text = plain.cell(row, column);
    const bool is_first_column = over != nullptr && over->range.column == column;
    // Some programs store the value in every cell of the range. Any other text is kept.
    if (over == nullptr || (is_first_column && over->row == row) ||
        (!text.empty() && text != plain.cell(over->row, over->range.column))) {
      copy_cell(plain, row, column);
      has_own_content = has_own_content || !text.empty();
    } else if (is_first_column) {
      copy_cell(plain, over->row, column);
      marks_.emplace_back(column, CellMark::merged_down);
      is_filled = true;
    }
    if (is_first_column && over->range.last_column > column)
      marks_.emplace_back(column, CellMark::merged_across);
  }
  if (!has_own_content) count_cells(std::exchange(cells_, {}).size());
  end_row(line, plain.is_hidden(row));
  return is_filled && has_own_content;
}

/// Sweeps down the rows, so that the cost does not depend on the size of a range.
void SheetBuilder::resolve_merges() {
  const Sheet plain = std::exchange(sheet_, Sheet(sheet_.source()));
  std::ranges::sort(merges_, {}, &MergedRange::line);
  std::vector<Anchor> anchors;
  auto next = merges_.begin();
  std::size_t filled_rows = 0;
  int first_filled = 0;
  for (std::size_t row = 0; row < plain.rows(); ++row) {
    const int line = plain.line(row);
    while (!anchors.empty() && anchors.back().range.last_line < line) anchors.pop_back();
    for (; next != merges_.end() && next->line <= line; ++next) {
      if (next->line < line || plain.cell(row, next->column).empty()) continue;
      anchors.resize(std::max(anchors.size(), next->column + 1));
      anchors[next->column] = {*next, row};
    }
    if (add_merged_row(plain, row, anchors) && filled_rows++ == 0) first_filled = line;
  }
  for (const std::string& note : plain.notes()) sheet_.add_note(note);
  if (filled_rows > 0)
    sheet_.add_note(
        fmt::format("{} row{} the value of a cell that is merged from above (first in "
                    "line {})",
                    filled_rows, filled_rows == 1 ? " takes" : "s take", first_filled));
}

Sheet SheetBuilder::finish() {
  cells_.clear();
  marks_.clear();
  if (!merges_.empty()) {
    // The sheet is built again, and its cells must not count twice.
    cell_count_ -= std::min(cell_count_, sheet_.cells());
    byte_count_ -= std::min(byte_count_, sheet_.text_size());
    resolve_merges();
  }
  for (std::size_t column = 0; column < hidden_columns_.size(); ++column) {
    if (hidden_columns_[column]) sheet_.hide_column(column);
  }
  merges_.clear();
  hidden_columns_.clear();
  return std::exchange(sheet_, Sheet(path_));
}

void SheetBuilder::finish_into(std::vector<WorkbookTab>& tabs, bool is_hidden) {
  if (tabs.size() == kMaxSheets) refuse(kMaxSheets, "sheets");
  tabs.push_back({name_, is_hidden,
                  [sheet = std::make_shared<Sheet>(finish())] { return std::move(*sheet); }});
}

std::int64_t count_or(std::string_view text, std::int64_t otherwise) {
  const std::int64_t count = parse_integer(text).value_or(0);
  return count >= 1 && count <= INT32_MAX ? count : otherwise;
}

}  // namespace takt
