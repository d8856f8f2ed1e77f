#pragma once

#include "formats/tables/table.h"

// Tells the records of a table from the rows that a report puts around them.
namespace takt {

/// Returns the rows of `table` that hold data, in ascending order. It leaves out repeated headers.
std::vector<std::uint32_t> find_data_rows(const Table& table,
                                          const std::vector<std::string>& products);

}  // namespace takt
