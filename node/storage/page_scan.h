#pragma once

#include <string>

#include "node/storage/row_store.h"

namespace takt {

/// Passes every intact row in the files of a damaged journal to `reader`, in batches.
///
/// SQLite reads nothing of a file whose header or schema is damaged, and nothing of a log beyond a
/// damaged page. So this looks for rows on each page by itself, and lets their checksums decide. It
/// takes the latest committed version of each page. A file that is missing counts as empty.
///
/// This process must have no connection to the journal, which would lose its locks.
void scan_pages(const std::string& path, const RowStore::BatchReader& reader);

}  // namespace takt
