#include "node/storage/database.h"

#include <fmt/format.h>
#include <sqlite3.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <optional>
#include <utility>

#include "agents/host_services.h"
#include "node/storage/rows.h"

namespace takt {
namespace {

struct Binder {
  sqlite3_stmt* statement;
  int index;

  int operator()(std::nullptr_t) const { return sqlite3_bind_null(statement, index); }

  int operator()(std::int64_t number) const { return sqlite3_bind_int64(statement, index, number); }

  int operator()(std::string_view text) const {
    // SQLite takes a null pointer as NULL, and not as an empty text.
    return sqlite3_bind_text64(statement, index, text.empty() ? "" : text.data(), text.size(),
                               SQLITE_STATIC, SQLITE_UTF8);
  }

  int operator()(Database::Blob blob) const {
    return sqlite3_bind_blob64(statement, index, blob.bytes.data(), blob.bytes.size(),
                               SQLITE_STATIC);
  }
};

}  // namespace

std::string_view Database::Row::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(statement_, column));
  return {data, static_cast<std::size_t>(sqlite3_column_bytes(statement_, column))};
}

std::int64_t Database::Row::integer(int column) const {
  return sqlite3_column_int64(statement_, column);
}

bool Database::Row::is_null(int column) const {
  return sqlite3_column_type(statement_, column) == SQLITE_NULL;
}

void Database::Close::operator()(sqlite3* database) const {
  sqlite3_close(database);
}

void Database::Close::operator()(sqlite3_stmt* statement) const {
  sqlite3_finalize(statement);
}

Database::Database(std::string path, bool may_create) : path_(std::move(path)) {
  std::error_code no_log;
  found_log_ = std::filesystem::file_size(path_ + "-wal", no_log) > 0 && !no_log;
  sqlite3* database = nullptr;
  // SQLite cannot mistake an absolute path for a URI.
  const int result = sqlite3_open_v2(
      std::filesystem::absolute(path_).c_str(), &database,
      SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (may_create ? SQLITE_OPEN_CREATE : 0), nullptr);
  database_.reset(database);
  check(result);
  keep_log(found_log_);
  sqlite3_busy_timeout(database, 1000);
  run("PRAGMA synchronous = FULL");
  // A write-ahead log that is overwritten syncs faster than one that grows, so keep it short.
  run("PRAGMA wal_autocheckpoint = 256");
  // A salvage reads every page, and must find no erased row there.
  run("PRAGMA secure_delete = ON");
  run("PRAGMA cell_size_check = ON");
}

void Database::keep_log(bool keep) {
  sqlite3_db_config(database_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, keep ? 1 : 0, nullptr);
}

bool Database::may_write_files() const {
  const auto may_write = [&](const char* suffix) {
    return access((path_ + suffix).c_str(), W_OK) == 0 || errno == ENOENT;
  };
  return std::ranges::all_of(std::initializer_list<const char*>{"", "-wal", "-shm"}, may_write);
}

void Database::report_damage(std::string message) const {
  // It may repeat damaged text, and must still be fit for a log and for the wire.
  constexpr std::size_t kLongestMessage = 200;
  message.resize(std::min({message.size(), message.find('\n'), kLongestMessage}));
  std::ranges::replace_if(message, [](char byte) { return byte < ' ' || byte > '~'; }, '?');
  throw JournalDamage(path_, "SQLite says: " + message);
}

void Database::check(int result) const {
  if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE) return;
  const std::string reason = sqlite3_errmsg(database_.get());
  switch (result) {
    case SQLITE_FULL:
    case SQLITE_IOERR:
    case SQLITE_BUSY:
      throw DiskError(fmt::format("cannot write '{}': {}", path_, reason));
    case SQLITE_READONLY:
      // The file's header can also forbid writing.
      if (sqlite3_extended_errcode(database_.get()) != SQLITE_READONLY || !may_write_files()) break;
      [[fallthrough]];
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
    // The statements are fixed, so these two mean that the tables are not as they were made.
    case SQLITE_ERROR:
    case SQLITE_CONSTRAINT:
      report_damage(reason);
    default:
      break;
  }
  throw InputError({path_}, "the journal cannot be used: " + reason);
}

sqlite3_stmt* Database::prepare(const std::string& sql) {
  auto& kept = statements_[sql];
  if (!kept) {
    sqlite3_stmt* statement = nullptr;
    check(sqlite3_prepare_v2(database_.get(), sql.c_str(), -1, &statement, nullptr));
    kept.reset(statement);
  }
  return kept.get();
}

void Database::each(const std::string& sql, std::initializer_list<Value> values,
                    const std::function<void(const Row&)>& visit) {
  sqlite3_stmt* statement = prepare(sql);
  int index = 0;
  for (const Value& value : values) check(std::visit(Binder{statement, ++index}, value));
  try {
    while (sqlite3_step(statement) == SQLITE_ROW) visit(Row(statement));
  } catch (...) {
    sqlite3_reset(statement);
    throw;
  }
  check(sqlite3_reset(statement));
}

std::string Database::run(const std::string& sql, std::initializer_list<Value> values) {
  std::optional<std::string> first;
  each(sql, values, [&](const Row& row) {
    if (!first) first = row.bytes(0);
  });
  return first.value_or("");
}

void Database::transact(const std::function<void()>& changes) {
  run_transaction("BEGIN IMMEDIATE", changes);
}

void Database::read_at_once(const std::function<void()>& reads) {
  run_transaction("BEGIN", reads);
}

void Database::run_transaction(const std::string& begin, const std::function<void()>& body) {
  try {
    run(begin);
    body();
    run("COMMIT");
  } catch (...) {
    sqlite3_exec(database_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

}  // namespace takt
