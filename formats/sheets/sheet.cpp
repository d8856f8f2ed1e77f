#include "formats/sheets/sheet.h"

#include <fmt/core.h>

#include <algorithm>

#include "formats/text_file.h"
#include "shop/text.h"

namespace takt {
namespace {

/// Names a column as a spreadsheet does: 0 is "A", and 26 is "AA".
std::string column_letters(std::size_t column) {
  std::string letters;
  for (++column; column > 0; column = (column - 1) / 26)
    letters.insert(0, 1, static_cast<char>('A' + (column - 1) % 26));
  return letters;
}

}  // namespace

void Sheet::add(const std::vector<std::string>& cells, int line, bool is_hidden) {
  if (std::ranges::all_of(cells, &std::string::empty)) return;
  rows_.push_back({static_cast<std::uint32_t>(starts_.size() - 1), line});
  hidden_rows_.push_back(is_hidden);
  for (const std::string& cell : cells) {
    text_ += cell;
    starts_.push_back(static_cast<std::uint32_t>(text_.size()));
    if (text_.size() <= kMaxFileBytes && starts_.size() <= kMaxCells) continue;
    throw InputError({source_, line},
                     fmt::format("the sheet contains over {} MiB of text, or {} cells; split it",
                                 kMaxFileBytes >> 20U, kMaxCells));
  }
}

void Sheet::mark(std::size_t row, std::size_t column, CellMark mark) {
  const std::size_t index = rows_[row].first_cell + column;
  if (index >= marks_.size()) marks_.resize(index + 1);
  marks_[index] |= static_cast<std::uint8_t>(mark);
}

void Sheet::hide_column(std::size_t column) {
  if (column >= hidden_columns_.size()) hidden_columns_.resize(column + 1);
  hidden_columns_[column] = true;
}

void Sheet::check_value(std::size_t row, std::size_t column) const {
  if (has_mark(row, column, CellMark::error)) {
    throw InputError(location(row),
                     fmt::format("the cell {}{} shows the error {}; correct it, or clear it",
                                 column_letters(column), line(row), quote(cell(row, column))));
  }
  if (has_mark(row, column, CellMark::uncalculated)) {
    throw InputError(location(row),
                     fmt::format("the cell {}{} has a formula that was never calculated; open the "
                                 "workbook in a spreadsheet program, recalculate it and save it",
                                 column_letters(column), line(row)));
  }
}

}  // namespace takt
