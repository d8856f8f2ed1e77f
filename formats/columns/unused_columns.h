#pragma once

#include <string>
#include <vector>

#include "formats/columns/column_choice.h"

// Looks at the columns that a table leaves out, so that none changes the result unnoticed.
namespace takt {

/// Lists the headings of the unused columns in quotes. It is empty if there are none.
std::string list_unused_columns(const TableHeader& header, const ColumnChoice& choice);

/// Throws `InputError` at `location` if an unused heading seems to be a misspelling of a field that
/// has no column.
void refuse_misspelled_headings(const TableHeader& header, const ColumnChoice& choice,
                                TableKind kind, const SheetSettings& settings,
                                const SourceLocation& location);

/// Returns one warning for each field that has no column, if unused columns seem to hold it.
std::vector<std::string> warn_of_unused_columns(const TableHeader& header,
                                                const SheetColumns& columns,
                                                const ColumnChoice& choice, TableKind kind,
                                                const SheetSettings& settings);

}  // namespace takt
