#pragma once

#include <optional>
#include <string>

#include "node/storage/commit_mark.h"
#include "node/storage/journal_tables.h"

// Finds out whether a journal in SQLite is whole. Each call throws `JournalDamage` if it is not,
// `InputError` for a file of another program, owner or a newer format, and `DiskError`.
namespace takt {

inline constexpr int kJournalApplicationId = 0x54616B74;  // "Takt"

/// Opens an existing journal's file.
Database open_journal_file(const std::string& path);

/// The checks of a restart, which take no longer as the archive grows. They leave the rows of the
/// table `facts` to `check_tally`. `mark` was read before the database. It returns the format.
int check_structure(Database& database, const std::string& owner, std::optional<CommitMark> mark);

/// Compares the rows that were read from a table with those that were committed.
void check_tally(const Database& database, const char* table, Tally found, Tally committed);

/// Checks every page, index and row, and passes the rows to `reader` if there is one. It changes
/// nothing, and is safe while the journal is in use. It returns the totals of the rows that it
/// found.
Totals check_journal(const std::string& path, const std::string& owner,
                     std::optional<CommitMark> mark, const RowStore::BatchReader& reader = nullptr);

inline Totals check_journal(const std::string& path, const std::string& owner) {
  return check_journal(path, owner, read_commit_mark(path));
}

}  // namespace takt
