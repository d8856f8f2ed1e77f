#include "node/storage/journal.h"

#include <fmt/core.h>
#include <sqlite3.h>

#include <filesystem>
#include <utility>

#include "shop/input_error.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr int kApplicationId = 0x54616B74;  // "Takt"

std::string_view column(sqlite3_stmt* statement, int index) {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement, index));
  return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(statement, index))};
}

int bind_text(sqlite3_stmt* statement, int index, std::string_view text) {
  return sqlite3_bind_text64(statement, index, text.data(), text.size(), SQLITE_STATIC,
                             SQLITE_UTF8);
}

std::string version_pragma() {
  return fmt::format("PRAGMA user_version = {}", kJournalFormat);
}

}  // namespace

void Journal::Close::operator()(sqlite3* database) const {
  sqlite3_close(database);
}

void Journal::Close::operator()(sqlite3_stmt* statement) const {
  sqlite3_finalize(statement);
}

Journal::Journal(std::string path, int flags) : path_(std::move(path)) {
  sqlite3* database = nullptr;
  // SQLite cannot mistake an absolute path for a URI.
  const int result = sqlite3_open_v2(std::filesystem::absolute(path_).c_str(), &database,
                                     flags | SQLITE_OPEN_NOMUTEX, nullptr);
  database_.reset(database);
  check(result);
  sqlite3_busy_timeout(database, 1000);
  run("PRAGMA synchronous = FULL");
  // A write-ahead log that is overwritten syncs faster than one that grows, so keep it short.
  run("PRAGMA wal_autocheckpoint = 256");
}

void Journal::create(const std::string& path, const std::string& owner) {
  const Journal journal(path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
  journal.run("PRAGMA journal_mode = WAL");
  journal.run("BEGIN IMMEDIATE");
  journal.run("CREATE TABLE IF NOT EXISTS owner (address TEXT NOT NULL)");
  journal.run(
      "CREATE TABLE IF NOT EXISTS facts (kind TEXT, peer TEXT, first INTEGER, second INTEGER, "
      "body BLOB NOT NULL, PRIMARY KEY (kind, peer, first, second)) WITHOUT ROWID");
  if (journal.run("SELECT count(*) FROM facts") != "0") {
    throw InputError({path}, "this journal holds a shop's work, so it is not replaced");
  }
  journal.run("DELETE FROM owner");
  const Statement name = journal.prepare("INSERT INTO owner VALUES (?)");
  journal.check(bind_text(name.get(), 1, owner));
  journal.run(name);
  journal.run(fmt::format("PRAGMA application_id = {}", kApplicationId).c_str());
  journal.run(version_pragma().c_str());
  journal.run("COMMIT");
}

Journal::Journal(const std::string& path, const std::string& owner)
    : Journal(path, SQLITE_OPEN_READWRITE) {
  if (run("PRAGMA application_id") != std::to_string(kApplicationId)) {
    throw InputError({path_}, "this is not a Takt journal");
  }
  if (const std::string format = run("PRAGMA user_version");
      format != std::to_string(kJournalFormat)) {
    throw InputError(
        {path_},
        fmt::format("the journal has format {}, and this program reads format {}; use a newer Takt",
                    format, kJournalFormat));
  }
  if (const std::string found = run("SELECT address FROM owner"); found != owner) {
    throw InputError(
        {path_}, fmt::format("this is the journal of {}, not of {}", quote(found), quote(owner)));
  }
  if (const std::string problem = run("PRAGMA quick_check(1)"); problem != "ok") {
    throw InputError({path_}, "the journal is damaged: " + quote(problem));
  }
  begin_ = prepare("BEGIN IMMEDIATE");
  put_ = prepare("REPLACE INTO facts VALUES (?, ?, ?, ?, ?)");
  erase_ = prepare("DELETE FROM facts WHERE kind = ? AND peer = ? AND first = ? AND second = ?");
  commit_ = prepare("COMMIT");
}

void Journal::check(int result) const {
  if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE) return;
  const std::string reason = sqlite3_errmsg(database_.get());
  if (result == SQLITE_FULL || result == SQLITE_IOERR || result == SQLITE_BUSY) {
    throw DiskError(fmt::format("cannot write '{}': {}", path_, reason));
  }
  throw InputError({path_}, "the journal cannot be used: " + reason);
}

Journal::Statement Journal::prepare(const char* sql) const {
  sqlite3_stmt* statement = nullptr;
  check(sqlite3_prepare_v2(database_.get(), sql, -1, &statement, nullptr));
  return Statement(statement);
}

std::string Journal::run(const Statement& statement) const {
  std::string value(sqlite3_step(statement.get()) == SQLITE_ROW ? column(statement.get(), 0) : "");
  check(sqlite3_reset(statement.get()));
  return value;
}

void Journal::read(const Reader& reader) {
  const Statement rows =
      prepare("SELECT kind, first, body FROM facts ORDER BY kind, first, second");
  while (sqlite3_step(rows.get()) == SQLITE_ROW) {
    reader(column(rows.get(), 0), sqlite3_column_int64(rows.get(), 1), column(rows.get(), 2));
  }
  check(sqlite3_reset(rows.get()));
}

void Journal::apply(const Change& change) const {
  const Statement& statement = change.body ? put_ : erase_;
  check(bind_text(statement.get(), 1, change.kind));
  check(bind_text(statement.get(), 2, change.peer));
  check(sqlite3_bind_int64(statement.get(), 3, static_cast<std::int64_t>(change.first)));
  check(sqlite3_bind_int64(statement.get(), 4, static_cast<std::int64_t>(change.second)));
  if (change.body) {
    check(sqlite3_bind_blob64(statement.get(), 5, change.body->data(), change.body->size(),
                              SQLITE_STATIC));
  }
  run(statement);
}

void Journal::commit(const std::vector<Change>& changes) {
  try {
    run(begin_);
    for (const Change& change : changes) apply(change);
    if (changes.empty()) run(version_pragma().c_str());
    run(commit_);
  } catch (...) {
    sqlite3_exec(database_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

}  // namespace takt
