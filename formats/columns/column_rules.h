#pragma once

#include "formats/columns/column_choice.h"

// Chooses the columns of an order list or a log, by heading and by content.
namespace takt {

/// It throws nothing. A field that is required, or that `settings` names, may be left without a
/// column.
ColumnChoice choose_columns(const TableHeader& header, const SheetColumns& columns, TableKind kind,
                            const SheetSettings& settings);

}  // namespace takt
