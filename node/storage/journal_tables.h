#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "node/storage/commit_mark.h"
#include "node/storage/database.h"
#include "node/storage/row_store.h"

// The tables of a journal in SQLite. All calls throw what the database throws.
namespace takt {

/// The version of the journal that is written. Format 1 has no checksums, and is migrated.
inline constexpr int kJournalFormat = 2;
/// A salvage cannot take it from a header that may be damaged.
inline constexpr std::size_t kJournalPageSize = 4096;

/// How one kind of row is stored. `columns` are those of format 1. Format 2 adds `checksum`, at
/// index `kChecksum`. `read` takes anything with the accessors of `Database::Row`.
template <typename Row>
struct RowTable;

template <>
struct RowTable<FactRow> {
  static constexpr const char* kName = "facts";
  static constexpr const char* kColumns = "kind, peer, first, second, body";
  static constexpr int kChecksum = 5;
  static constexpr auto kRows = &RowBatch::facts;

  static FactRow read(const auto& row) {
    return {
        {std::string(row.bytes(0)), std::string(row.bytes(1)),
         static_cast<std::uint64_t>(row.integer(2)), static_cast<std::uint64_t>(row.integer(3))},
        std::string(row.bytes(4)),
        static_cast<std::uint32_t>(row.integer(kChecksum))};
  }
};

template <>
struct RowTable<EventRow> {
  static constexpr const char* kName = "events";
  static constexpr const char* kColumns = "number, time, order_number, started, body";
  static constexpr int kChecksum = 5;
  static constexpr auto kRows = &RowBatch::events;

  static EventRow read(const auto& row) {
    const auto optional = [&](int column) {
      return row.is_null(column) ? std::nullopt : std::optional(row.integer(column));
    };
    return {row.integer(0),
            row.integer(1),
            optional(2),
            optional(3),
            std::string(row.bytes(4)),
            static_cast<std::uint32_t>(row.integer(kChecksum))};
  }
};

template <>
struct RowTable<PastOrderRow> {
  static constexpr const char* kName = "past_orders";
  static constexpr const char* kColumns = "number, id, closed, search, body";
  static constexpr int kChecksum = 5;
  static constexpr auto kRows = &RowBatch::past_orders;

  static PastOrderRow read(const auto& row) {
    return {row.integer(0),
            std::string(row.bytes(1)),
            row.integer(2),
            std::string(row.bytes(3)),
            std::string(row.bytes(4)),
            static_cast<std::uint32_t>(row.integer(kChecksum))};
  }
};

/// Returns the rows that `SELECT ... FROM table` gives with `rest` after it, and verifies each.
template <typename Row>
std::vector<Row> select_rows(Database& database, const std::string& rest,
                             std::initializer_list<Database::Value> values) {
  std::vector<Row> rows;
  database.each(std::string("SELECT ") + RowTable<Row>::kColumns + ", checksum FROM " +
                    RowTable<Row>::kName + " " + rest,
                values, [&](const Database::Row& row) {
                  verify(rows.emplace_back(RowTable<Row>::read(row)), database.path());
                });
  return rows;
}

/// Sums up the rows of a table, so that it shows if one is lost, or if an erased one is back.
struct Tally {
  std::uint64_t rows = 0;
  std::uint64_t checksums = 0;

  void add(std::uint32_t checksum) {
    ++rows;
    checksums += checksum;
  }
  void remove(std::uint32_t checksum) {
    --rows;
    checksums -= checksum;
  }
  bool operator==(const Tally&) const = default;
};

/// The one row of the table `totals`, which each commit updates.
struct Totals {
  CommitMark mark;
  Tally facts;
  Tally events;
  Tally past_orders;

  /// Adds the rows that the batch writes.
  void add(const RowBatch& batch);

  /// Its checksum covers the owner too, so it returns nothing for the journal of another owner.
  static std::optional<Totals> find(Database& database, const std::string& owner);
  /// The same, but it throws `JournalDamage` if it finds none.
  static Totals read(Database& database, const std::string& owner);
  void write(Database& database, const std::string& owner) const;
};

bool has_table(Database& database, std::string_view name);
/// Only the coordinator's journal has the tables `events` and `past_orders`.
bool has_archive(const std::string& owner);

/// Creates the empty tables and their totals, within a transaction.
void create_tables(Database& database, const std::string& owner);
/// Throws `JournalDamage` unless the tables and indexes are defined as they were created.
void check_schema(Database& database, const std::string& owner);

/// Applies a batch within a transaction, and updates `totals`. It verifies each row that it
/// replaces or erases, so no damage is hidden by that.
void apply_batch(Database& database, const RowBatch& batch, Totals& totals);

/// Passes all rows to `reader`, in batches. The rows of format 2 are verified, and those of format
/// 1 get their checksums. `prefix` comes before the name of each table.
void read_tables(Database& database, int format, const RowStore::BatchReader& reader,
                 const std::string& prefix = "");

/// Turns a journal of format 1 into format 2, within a transaction.
void migrate_tables(Database& database, const std::string& owner);

}  // namespace takt
