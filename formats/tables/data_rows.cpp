#include "formats/tables/data_rows.h"

namespace takt {

std::vector<std::uint32_t> find_data_rows(const Table& table,
                                          const std::vector<std::string>& /*products*/) {
  const Sheet& sheet = table.sheet();
  std::vector<std::uint32_t> rows;
  for (std::uint32_t row = 0; row < table.rows(); ++row) {
    bool is_header = true;
    for (std::size_t at = 0; is_header && at < sheet.width(table.header_row()); ++at)
      is_header = sheet.cell(table.sheet_row(row), at) == sheet.cell(table.header_row(), at);
    if (!is_header) rows.push_back(row);
  }
  if (rows.size() < table.rows()) table.note("the rows that repeat the header are left out");
  return rows;
}

}  // namespace takt
