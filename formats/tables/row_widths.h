#pragma once

#include "formats/tables/table.h"

// Finds the rows of a CSV file whose cells may be under the wrong headings.
namespace takt {

/// Throws `InputError` for a row with more cells than headings. A row that lacks cells is read as
/// if its last cells were empty, with a note, unless its content shows that its cells have shifted.
void check_row_widths(const Table& table, const TableHeader& header, const SheetColumns& columns);

}  // namespace takt
