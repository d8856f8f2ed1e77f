#include "node/storage/journal_tables.h"

#include <fmt/core.h>

#include <array>
#include <random>
#include <set>

#include "node/storage/checksum.h"
#include "node/system/service.h"

namespace takt {
namespace {

// A journal is compared with these texts when it is opened, so a change needs a new format.
constexpr auto kCommonSchema = std::to_array<const char*>({
    "CREATE TABLE totals (journal INTEGER, commits INTEGER, facts INTEGER, facts_sum INTEGER, "
    "events INTEGER, events_sum INTEGER, past_orders INTEGER, past_orders_sum INTEGER, checksum "
    "INTEGER)",
    // The keys are in an index of their own. Without that, each search that passes a large order
    // reads all of it.
    "CREATE TABLE facts (kind TEXT, peer TEXT, first INTEGER, second INTEGER, body BLOB NOT NULL, "
    "checksum INTEGER NOT NULL)",
    "CREATE UNIQUE INDEX facts_by_key ON facts (kind, peer, first, second)",
});

// Each way to look a row up has a twin: see archive_tables.h.
constexpr auto kArchiveSchema = std::to_array<const char*>({
    "CREATE TABLE events (number INTEGER PRIMARY KEY, time INTEGER NOT NULL, order_number INTEGER, "
    "started INTEGER, body BLOB NOT NULL, checksum INTEGER NOT NULL)",
    "CREATE INDEX events_twin ON events (number, time)",
    "CREATE INDEX events_by_order ON events (order_number)",
    "CREATE INDEX events_by_order_twin ON events (order_number, number, time)",
    "CREATE INDEX attempts_by_end ON events (time, started) WHERE started IS NOT NULL",
    "CREATE INDEX attempts_by_end_twin ON events (time, started) WHERE started IS NOT NULL",
    "CREATE TABLE past_orders (number INTEGER PRIMARY KEY, id TEXT NOT NULL, closed INTEGER NOT "
    "NULL, search TEXT NOT NULL, body BLOB NOT NULL, checksum INTEGER NOT NULL)",
    "CREATE UNIQUE INDEX past_orders_by_id ON past_orders (id)",
    "CREATE INDEX past_orders_by_id_twin ON past_orders (id)",
    // A search reads only these two, which are far smaller than the table.
    "CREATE INDEX past_orders_to_search ON past_orders (number, closed, search)",
    "CREATE INDEX past_orders_to_search_twin ON past_orders (number, closed, search)",
    "CREATE INDEX past_orders_by_end ON past_orders (closed)",
});

/// One expiry drops no more rows than this from each table, so that it delays no heartbeat.
constexpr std::int64_t kExpiredAtOnce = 5000;
constexpr std::size_t kRowsPerBatch = 5000;

std::vector<std::string> schema_of(const std::string& owner) {
  std::vector<std::string> statements(kCommonSchema.begin(), kCommonSchema.end());
  if (has_archive(owner))
    statements.insert(statements.end(), kArchiveSchema.begin(), kArchiveSchema.end());
  return statements;
}

/// Keeps all 64 bits.
std::int64_t as_bits(std::uint64_t number) {
  return static_cast<std::int64_t>(number);
}

Database::Value or_null(std::optional<std::int64_t> number) {
  return number ? Database::Value(*number) : nullptr;
}

std::int64_t checksum_of_totals(const Totals& totals, const std::string& owner) {
  Checksum checksum;
  checksum.text(owner).number(totals.mark.journal).number(totals.mark.commits);
  for (const Tally& tally : {totals.facts, totals.events, totals.past_orders})
    checksum.number(tally.rows).number(tally.checksums);
  return checksum.value();
}

/// Applies changes to the tables, and the same changes to the totals.
class TableWriter {
 public:
  TableWriter(Database& database, Totals& totals) : database_(&database), totals_(&totals) {}

  void erase(const RowKey& key) {
    if (const auto place = take_fact(key))
      database_->run("DELETE FROM facts WHERE rowid = ?", {*place});
  }

  void write(const FactRow& row) {
    const auto& [kind, peer, first, second] = row.key;
    const Database::Blob body{row.body};
    const std::int64_t checksum = row.checksum;
    // An update leaves the index alone, so the commit has one page less.
    if (const auto place = take_fact(row.key)) {
      database_->run("UPDATE facts SET body = ?, checksum = ? WHERE rowid = ?",
                     {body, checksum, *place});
    } else {
      database_->run("INSERT INTO facts VALUES (?, ?, ?, ?, ?, ?)",
                     {kind, peer, as_bits(first), as_bits(second), body, checksum});
    }
  }

  void write(const EventRow& row) {
    erase_archived<EventRow>(totals_->events, "WHERE number = ?", {row.number});
    database_->run("INSERT INTO events VALUES (?, ?, ?, ?, ?, ?)",
                   {row.number, row.time, or_null(row.order_number), or_null(row.started),
                    Database::Blob{row.body}, std::int64_t{row.checksum}});
  }

  void write(const PastOrderRow& row) {
    erase_archived<PastOrderRow>(totals_->past_orders, "WHERE number = ?", {row.number});
    erase_archived<PastOrderRow>(totals_->past_orders, "WHERE id = ?", {row.id});
    database_->run("INSERT INTO past_orders VALUES (?, ?, ?, ?, ?, ?)",
                   {row.number, row.id, row.closed, row.search, Database::Blob{row.body},
                    std::int64_t{row.checksum}});
  }

  void expire(std::int64_t before) {
    // It stops at the first event that is to stay, so it leaves no gap in the numbers.
    erase_archived<EventRow>(
        totals_->events,
        "NOT INDEXED WHERE number < (SELECT min(number) FROM (SELECT number FROM (SELECT number, "
        "time FROM events NOT INDEXED ORDER BY number LIMIT ?2) WHERE time >= ?1 UNION ALL SELECT "
        "min(number) + ?2 FROM events UNION ALL SELECT max(number) FROM events))",
        {before, kExpiredAtOnce});
    erase_archived<PastOrderRow>(totals_->past_orders,
                                 "INDEXED BY past_orders_by_end WHERE closed < ? LIMIT ?",
                                 {before, kExpiredAtOnce});
  }

 private:
  /// Takes the fact with this key out of the totals, and returns its row id.
  std::optional<std::int64_t> take_fact(const RowKey& key) {
    std::optional<std::int64_t> place;
    database_->each(
        "SELECT kind, peer, first, second, body, checksum, rowid FROM facts WHERE kind = ? AND "
        "peer = ? AND first = ? AND second = ?",
        {key.kind, key.peer, as_bits(key.first), as_bits(key.second)},
        [&](const Database::Row& found) {
          FactRow row = RowTable<FactRow>::read(found);
          row.key = key;
          verify(row, database_->path());
          totals_->facts.remove(row.checksum);
          place = found.integer(RowTable<FactRow>::kChecksum + 1);
        });
    return place;
  }

  template <typename Row>
  void erase_archived(Tally& tally, const std::string& rest,
                      std::initializer_list<Database::Value> values) {
    for (const Row& row : select_rows<Row>(*database_, rest, values)) {
      tally.remove(row.checksum);
      database_->run(fmt::format("DELETE FROM {} WHERE number = ?", RowTable<Row>::kName),
                     {row.number});
    }
  }

  Database* database_;
  Totals* totals_;
};

template <typename Row>
void read_table(Database& database, int format, const RowStore::BatchReader& reader,
                const std::string& prefix) {
  const std::string table = prefix + RowTable<Row>::kName;
  if (!has_table(database, table)) return;
  RowBatch batch;
  std::vector<Row>& rows = batch.*RowTable<Row>::kRows;
  const auto pass_on = [&] {
    reader(batch);
    rows.clear();
    report_long_task();
  };
  database.each(fmt::format("SELECT {}, {} FROM {} NOT INDEXED", RowTable<Row>::kColumns,
                            format == 1 ? "0" : "checksum", table),
                {}, [&](const Database::Row& found) {
                  Row& row = rows.emplace_back(RowTable<Row>::read(found));
                  if (format == 1) row.checksum = checksum_of(row);
                  verify(row, database.path());
                  if (rows.size() == kRowsPerBatch) pass_on();
                });
  if (!rows.empty()) pass_on();
}

}  // namespace

void Totals::add(const RowBatch& batch) {
  for (const FactRow& row : batch.facts) facts.add(row.checksum);
  for (const EventRow& row : batch.events) events.add(row.checksum);
  for (const PastOrderRow& row : batch.past_orders) past_orders.add(row.checksum);
}

std::optional<Totals> Totals::find(Database& database, const std::string& owner) {
  std::optional<Totals> found;
  database.each("SELECT * FROM totals", {}, [&](const Database::Row& row) {
    int column = 0;
    const auto next = [&] { return static_cast<std::uint64_t>(row.integer(column++)); };
    const Totals totals{{next(), next()}, {next(), next()}, {next(), next()}, {next(), next()}};
    if (row.integer(column) == checksum_of_totals(totals, owner)) found = totals;
  });
  return found;
}

Totals Totals::read(Database& database, const std::string& owner) {
  if (const std::optional<Totals> totals = find(database, owner)) return *totals;
  throw JournalDamage(database.path(), "its totals have a wrong checksum");
}

void Totals::write(Database& database, const std::string& owner) const {
  database.run(
      "REPLACE INTO totals (rowid, journal, commits, facts, facts_sum, events, events_sum, "
      "past_orders, past_orders_sum, checksum) VALUES (1, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
      {as_bits(mark.journal), as_bits(mark.commits), as_bits(facts.rows), as_bits(facts.checksums),
       as_bits(events.rows), as_bits(events.checksums), as_bits(past_orders.rows),
       as_bits(past_orders.checksums), checksum_of_totals(*this, owner)});
}

bool has_table(Database& database, std::string_view name) {
  return !database.run("SELECT 1 FROM sqlite_schema WHERE name = ?", {name}).empty();
}

bool has_archive(const std::string& owner) {
  return owner == "coordinator";
}

void create_tables(Database& database, const std::string& owner) {
  for (const std::string& statement : schema_of(owner)) database.run(statement);
  std::random_device random;
  Totals{.mark = {std::uniform_int_distribution<std::uint64_t>(1, INT64_MAX)(random)}}.write(
      database, owner);
  database.run(fmt::format("PRAGMA user_version = {}", kJournalFormat));
}

void check_schema(Database& database, const std::string& owner) {
  std::set<std::string, std::less<>> statements;
  std::set<std::int64_t> roots;
  database.each("SELECT sql, rootpage FROM sqlite_schema WHERE rootpage > 0", {},
                [&](const Database::Row& row) {
                  if (roots.insert(row.integer(1)).second) statements.emplace(row.bytes(0));
                });
  for (const std::string& statement : schema_of(owner)) {
    if (!statements.contains(statement))
      throw JournalDamage(database.path(), "the definition of a table or an index has changed");
  }
}

void apply_batch(Database& database, const RowBatch& batch, Totals& totals) {
  TableWriter writer(database, totals);
  for (const RowKey& key : batch.erased) writer.erase(key);
  for (const FactRow& row : batch.facts) writer.write(row);
  for (const EventRow& row : batch.events) writer.write(row);
  for (const PastOrderRow& row : batch.past_orders) writer.write(row);
  totals.add(batch);
  if (batch.expire_before) writer.expire(*batch.expire_before);
}

void read_tables(Database& database, int format, const RowStore::BatchReader& reader,
                 const std::string& prefix) {
  read_table<FactRow>(database, format, reader, prefix);
  read_table<EventRow>(database, format, reader, prefix);
  read_table<PastOrderRow>(database, format, reader, prefix);
}

void migrate_tables(Database& database, const std::string& owner) {
  constexpr auto kTables = std::to_array({"facts", "events", "past_orders"});
  for (const char* index :
       {"events_by_order", "attempts_by_end", "past_orders_to_search", "past_orders_by_end"})
    database.run(fmt::format("DROP INDEX IF EXISTS {}", index));
  for (const char* table : kTables) {
    if (has_table(database, table))
      database.run(fmt::format("ALTER TABLE {0} RENAME TO old_{0}", table));
  }
  create_tables(database, owner);
  Totals totals = Totals::read(database, owner);
  read_tables(
      database, 1, [&](const RowBatch& batch) { apply_batch(database, batch, totals); }, "old_");
  totals.write(database, owner);
  for (const char* table : kTables) database.run(fmt::format("DROP TABLE IF EXISTS old_{}", table));
}

}  // namespace takt
