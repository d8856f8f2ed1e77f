#include "formats/tables/row_widths.h"

#include <fmt/core.h>

#include <algorithm>

namespace takt {
namespace {

/// Whether a cell of a short row is of another sort than the cells of its column.
bool has_shifted(const Table& table, const SheetColumns& columns, std::size_t row) {
  const Sheet& sheet = table.sheet();
  return std::ranges::any_of(fields_of(table.kind()), [&](Field field) {
    const auto column = table.position(field);
    if (!column) return false;
    // The row must at least say what it is about.
    if (*column >= sheet.width(row))
      return field == Field::order ||
             (field == Field::product && table.kind() == TableKind::order_list);
    return !columns.is_usual(sheet.cell(row, *column), *column);
  });
}

}  // namespace

void check_row_widths(const Table& table, const TableHeader& header, const SheetColumns& columns) {
  const Sheet& sheet = table.sheet();
  const std::size_t width = header.headings.size();
  std::size_t needed = 0;
  for (const Field field : fields_of(table.kind())) {
    if (const auto column = table.position(field)) needed = std::max(needed, *column + 1);
  }
  std::size_t short_rows = 0;
  int first_line = 0;
  for (std::size_t index = 0; index < table.rows(); ++index) {
    const std::size_t row = table.sheet_row(index);
    std::size_t filled = sheet.width(row);
    while (filled > width && sheet.cell(row, filled - 1).empty()) --filled;
    if (needed <= filled && filled <= width) continue;
    if (filled > width || has_shifted(table, columns, row))
      throw InputError(
          sheet.location(row),
          fmt::format("this row has {} cells under {} headings; give each column a "
                      "cell, and put quotes around any cell that contains the separator",
                      filled, width));
    if (short_rows++ == 0) first_line = sheet.line(row);
  }
  if (short_rows > 0)
    table.note(fmt::format(
        "{} fewer cells than there are headings, so the last cells count as empty (first in line "
        "{})",
        short_rows == 1 ? "1 row has" : fmt::format("{} rows have", short_rows), first_line));
}

}  // namespace takt
