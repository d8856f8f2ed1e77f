#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "formats/tables/table.h"

// Looks at whole columns, to find out how a table is written.
namespace takt {

/// The cell as written. Unlike `Table::cell`, it does not refuse a workbook's error, because the
/// row may never be used.
inline std::string_view written_cell(const Table& table, std::size_t row, Field field) {
  const std::optional<std::size_t> position = table.position(field);
  return position ? table.sheet().cell(table.sheet_row(row), *position) : std::string_view();
}

struct WrittenCell {
  std::size_t row = 0;
  Field field{};
  std::string_view text;
};

/// Calls `is_wanted` for each cell of `fields` that is not empty, row by row, until it returns
/// true. It returns whether that happened.
template <typename Predicate>
bool any_cell(const Table& table, std::vector<Field> fields, Predicate is_wanted) {
  std::erase_if(fields, [&](Field field) { return !table.has(field); });
  for (std::size_t row = 0; row < table.rows() && !fields.empty(); ++row) {
    for (const Field field : fields) {
      const std::string_view text = written_cell(table, row, field);
      if (!text.empty() && is_wanted(WrittenCell{row, field, text})) return true;
    }
  }
  return false;
}

template <typename Visitor>
void for_each_cell(const Table& table, const std::vector<Field>& fields, Visitor visit) {
  any_cell(table, fields, [&](const WrittenCell& cell) {
    visit(cell);
    return false;
  });
}

}  // namespace takt
