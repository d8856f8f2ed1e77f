#pragma once

#include "formats/tables/table.h"

// Tells the records of a table from the rows that a report puts around them.
namespace takt {

/// Returns the rows of `table` that hold data, in ascending order, and notes which others are left
/// out. A row that may be a faulty record is kept, so that its reader refuses it.
std::vector<std::uint32_t> find_data_rows(const Table& table,
                                          const std::vector<std::string>& products);

}  // namespace takt
