#include "formats/tables/row_tally.h"

#include <fmt/core.h>

#include "shop/text.h"

namespace takt {

std::string count_before_first(std::size_t rows) {
  return rows == 1 ? "1 row, " : fmt::format("{} rows, first ", rows);
}

std::string RowTally::text(const Table& table) const {
  return fmt::format("{}{} in line {}", count_before_first(count_), quote(table.cell(row_, field_)),
                     table.line(row_));
}

}  // namespace takt
