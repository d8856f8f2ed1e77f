#include "node/storage/journal.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "node/storage/archive_tables.h"
#include "node/storage/journal_check.h"
#include "node/storage/journal_files.h"
#include "node/storage/page_scan.h"

namespace takt {
namespace {

void create_journal_file(const std::string& path, const std::string& owner) {
  Database database(path, true);
  database.run(fmt::format("PRAGMA page_size = {}", kJournalPageSize));
  database.run("PRAGMA journal_mode = WAL");
  database.transact([&] {
    database.run("CREATE TABLE owner (address TEXT NOT NULL)");
    database.run("INSERT INTO owner VALUES (?)", {owner});
    database.run(fmt::format("PRAGMA application_id = {}", kJournalApplicationId));
    create_tables(database, owner);
  });
}

bool holds_facts(const std::string& path) {
  if (!std::filesystem::exists(path)) return false;
  Database database(path, false);
  return has_table(database, "facts") && !database.run("SELECT 1 FROM facts LIMIT 1").empty();
}

/// The rows of format 1 have no checksums, so only SQLite can find them.
void read_remains(const std::string& path, const RowStore::BatchReader& reader) {
  bool is_format_1 = false;
  try {
    Database database = open_journal_file(path);
    is_format_1 = database.run("PRAGMA user_version") == "1" && !has_table(database, "totals");
    if (is_format_1) read_tables(database, 1, reader);
  } catch (const JournalDamage&) {
    if (is_format_1) return;
  }
  if (!is_format_1) scan_pages(path, reader);
}

}  // namespace

struct Journal::Connection {
  Database database;
  CommitMarkWriter mark;
};

void Journal::create(const std::string& path, const std::string& owner) {
  if (holds_facts(path))
    throw InputError({path}, "this journal holds a shop's work, so it is not replaced");
  remove_journal_files(path);
  replace(path, owner, "replaced");
}

std::filesystem::path Journal::replace(const std::string& path, const std::string& owner,
                                       const std::string& label,
                                       const std::function<void(RowStore&)>& fill) {
  return replace_journal_files(path, label, [&](const std::string& draft) {
    create_journal_file(draft, owner);
    Journal journal(draft, owner);
    if (fill) fill(journal);
  });
}

Journal::Journal(std::string path, std::string owner)
    : path_(std::move(path)), owner_(std::move(owner)) {}

Journal::~Journal() = default;

void Journal::close() {
  connection_.reset();
}

Database& Journal::database() {
  if (connection_) return connection_->database;
  finish_replacing_journal(path_);
  const std::optional<CommitMark> mark = read_commit_mark(path_);
  Database opened = open_journal_file(path_);
  if (check_structure(opened, owner_, mark) == 1)
    opened.transact([&] { migrate_tables(opened, owner_); });
  opened.run("PRAGMA journal_mode = WAL");
  // A mark protects only a journal with an id, so the id must not depend on the log.
  if (Totals::read(opened, owner_).mark.commits == 0) opened.run("PRAGMA wal_checkpoint(TRUNCATE)");
  opened.keep_log(false);
  // NOLINTNEXTLINE(modernize-make-unique): that would move a member that cannot be moved
  connection_.reset(new Connection{std::move(opened), CommitMarkWriter(path_)});
  return connection_->database;
}

void Journal::read(const Reader& reader) {
  for (const FactRow& row : facts()) reader(row.key.kind, row.key.first, row.body);
}

void Journal::write(std::vector<Change> changes) {
  RowBatch batch;
  for (auto& [kind, peer, first, second, body] : changes) {
    RowKey key{std::string(kind), std::move(peer), first, second};
    if (body) {
      batch.facts.push_back(with_checksum(FactRow{std::move(key), std::move(*body)}));
    } else {
      batch.erased.push_back(std::move(key));
    }
  }
  commit(batch);
}

std::vector<FactRow> Journal::facts() {
  Database& open = database();
  std::vector<FactRow> rows;
  open.read_at_once([&] {
    rows = select_rows<FactRow>(open, "NOT INDEXED ORDER BY kind, first, second, peer", {});
    Tally found;
    for (const FactRow& row : rows) found.add(row.checksum);
    check_tally(open, "facts", found, Totals::read(open, owner_).facts);
  });
  return rows;
}

void Journal::commit(const RowBatch& batch) {
  Database& open = database();
  Totals totals;
  bool is_faulty = false;
  open.transact([&] {
    totals = Totals::read(open, owner_);
    apply_batch(open, batch, totals);
    ++totals.mark.commits;
    totals.write(open, owner_);
    is_faulty = !open.run("SELECT 1 FROM facts WHERE kind = ?", {kFaultRowKind}).empty();
  });
  connection_->mark.write(totals.mark);
  // A person may put the right journal in this one's place, and SQLite would apply this log to it.
  if (is_faulty) open.run("PRAGMA wal_checkpoint(TRUNCATE)");
}

std::vector<EventRow> Journal::events(const ArchiveReader::EventFilter& filter) {
  return ArchiveTables(database()).events(filter);
}

std::vector<EventRow> Journal::attempts(Interval window, std::size_t limit) {
  return ArchiveTables(database()).attempts(window, limit);
}

std::uint64_t Journal::first_event() {
  return ArchiveTables(database()).first_event();
}

std::optional<PastOrderRow> Journal::past_order(const std::string& id) {
  return ArchiveTables(database()).past_order(id);
}

std::vector<PastOrderRow> Journal::past_orders(const ListOrders& list, std::size_t limit) {
  return ArchiveTables(database()).past_orders(list, limit);
}

void Journal::read_all(const BatchReader& reader) {
  check_journal(path_, owner_, read_commit_mark(path_), reader);
}

std::string Journal::salvage(const FactRow& fault, const BodyCheck& is_readable) {
  if (connection_) connection_->database.keep_log(true);
  connection_.reset();
  std::size_t saved = 0;
  const std::filesystem::path folder = replace(path_, owner_, "damaged", [&](RowStore& journal) {
    read_remains(path_, [&](RowBatch batch) {
      const auto is_useless = [&](const auto& row) { return !is_readable(row.body); };
      std::erase_if(batch.facts, is_useless);
      std::erase_if(batch.events, is_useless);
      std::erase_if(batch.past_orders, is_useless);
      if (!has_archive(owner_)) batch = {.facts = std::move(batch.facts)};
      journal.commit(batch);
      saved += batch.size();
    });
    journal.commit({.facts = {fault}});
  });
  if (folder.empty()) return "it has made an empty journal";
  return fmt::format(
      "its files are now in '{}', and a new journal has each row that is still good ({} in all)",
      folder.string(), saved);
}

}  // namespace takt
