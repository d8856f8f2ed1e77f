#include "node/storage/database.h"

#include <fmt/format.h>
#include <sqlite3.h>

#include <filesystem>
#include <optional>
#include <utility>

#include "agents/host_services.h"
#include "shop/input_error.h"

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

void Database::Close::operator()(sqlite3* database) const {
  sqlite3_close(database);
}

void Database::Close::operator()(sqlite3_stmt* statement) const {
  sqlite3_finalize(statement);
}

Database::Database(std::string path, bool may_create) : path_(std::move(path)) {
  sqlite3* database = nullptr;
  // SQLite cannot mistake an absolute path for a URI.
  const int result = sqlite3_open_v2(
      std::filesystem::absolute(path_).c_str(), &database,
      SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX | (may_create ? SQLITE_OPEN_CREATE : 0), nullptr);
  database_.reset(database);
  check(result);
  sqlite3_busy_timeout(database, 1000);
  run("PRAGMA synchronous = FULL");
  // A write-ahead log that is overwritten syncs faster than one that grows, so keep it short.
  run("PRAGMA wal_autocheckpoint = 256");
}

void Database::check(int result) const {
  if (result == SQLITE_OK || result == SQLITE_ROW || result == SQLITE_DONE) return;
  const std::string reason = sqlite3_errmsg(database_.get());
  if (result == SQLITE_FULL || result == SQLITE_IOERR || result == SQLITE_BUSY) {
    throw DiskError(fmt::format("cannot write '{}': {}", path_, reason));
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
  try {
    run("BEGIN IMMEDIATE");
    changes();
    run("COMMIT");
  } catch (...) {
    sqlite3_exec(database_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
    throw;
  }
}

}  // namespace takt
