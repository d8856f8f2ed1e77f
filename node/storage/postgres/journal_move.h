#pragma once

#include <string>

#include "node/storage/database_settings.h"

namespace takt {
class Codec;
}

// Moves an agent's journal between its node directory and PostgreSQL, so that only one of the two
// is ever in use. A move can be interrupted at any point, and is completed at the next start. The
// process must have the lock of the node directory.
namespace takt::postgres {

class JournalRows;

/// Whether the node directory is meant to have no SQLite journal, so that none must be made. A main
/// copy that has never reached its database makes one as usual, and then moves it.
bool has_journal_in_database(const NodeDirectory& node_directory);

/// Afterwards the database has the journal, and the node directory has none. If neither had one,
/// the journal has the fault `missing`. It throws `DiskError` if it is too early, as for a standby
/// whose main copy has not started, and `InputError` if both have a journal.
void move_into_database(const NodeDirectory& node_directory, const DatabaseSettings& settings,
                        JournalRows& rows, Codec& codec);

/// Does nothing unless the journal is in a database that the settings no longer name. It then moves
/// the journal into the node directory. It throws `DiskError` if the database or the disk fails,
/// and `InputError` in the directory of a standby.
void move_out_of_database(const NodeDirectory& node_directory, const std::string& agent,
                          Codec& codec);

}  // namespace takt::postgres
