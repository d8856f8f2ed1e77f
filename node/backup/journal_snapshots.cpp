#include "node/backup/journal_snapshots.h"

#include <fmt/core.h>
#include <sqlite3.h>

#include <algorithm>
#include <chrono>
#include <stdexcept>
#include <thread>

namespace takt {
namespace {

namespace fs = std::filesystem;
using LockClock = std::chrono::steady_clock;
using SqliteConnection = std::unique_ptr<sqlite3, int (*)(sqlite3*)>;

/// Well under the second for which an agent waits for its journal.
constexpr std::chrono::milliseconds kLongestStall{200};
constexpr std::chrono::seconds kLockPatience{10};
/// SQLite's own waits grow, and would miss the short gaps between the commits of a busy agent.
constexpr std::chrono::microseconds kLockPollInterval{200};
constexpr const char* kFirstRead = "SELECT count(*) FROM sqlite_schema";

int execute(const SqliteConnection& connection, const char* sql) {
  return sqlite3_exec(connection.get(), sql, nullptr, nullptr, nullptr);
}

void check_sqlite(int result, const char* action, const fs::path& path) {
  if (result == SQLITE_OK || result == SQLITE_DONE) return;
  const bool is_damage = result == SQLITE_CORRUPT || result == SQLITE_NOTADB;
  throw std::runtime_error(
      is_damage
          ? fmt::format("the journal '{}' is damaged: {}", path.string(), sqlite3_errstr(result))
          : fmt::format("cannot {} '{}': {}", action, path.string(), sqlite3_errstr(result)));
}

SqliteConnection open_sqlite(const fs::path& path, int flags) {
  sqlite3* handle = nullptr;
  const int result =
      sqlite3_open_v2(fs::absolute(path).c_str(), &handle, SQLITE_OPEN_READWRITE | flags, nullptr);
  SqliteConnection connection(handle, sqlite3_close);
  check_sqlite(result, "open", path);
  return connection;
}

}  // namespace

/// A connection cannot give up its write lock and keep its snapshot, so there are two.
class JournalSnapshots::Source {
 public:
  explicit Source(fs::path path) : path_(std::move(path)), locker_(connect()), reader_(connect()) {
    sqlite3_busy_timeout(locker_.get(), 0);
  }

  const fs::path& path() const { return path_; }

  /// Returns false if another process has kept the lock until `deadline`.
  bool lock(LockClock::time_point deadline) {
    while (!is_locked()) {
      const int result = execute(locker_, "BEGIN IMMEDIATE");
      if (result != SQLITE_BUSY) {
        check_sqlite(result, "lock", path_);
      } else if (LockClock::now() < deadline) {
        std::this_thread::sleep_for(kLockPollInterval);
      } else {
        return false;
      }
    }
    return true;
  }

  void unlock() {
    if (is_locked()) check_sqlite(execute(locker_, "ROLLBACK"), "unlock", path_);
  }

  void take_snapshot() {
    for (const char* sql : {"BEGIN", kFirstRead})
      check_sqlite(execute(reader_, sql), "read", path_);
  }

  void copy(const fs::path& target) const {
    const SqliteConnection file = open_sqlite(target, SQLITE_OPEN_CREATE);
    check_sqlite(execute(file, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF"), "write",
                 target);
    // It reads within the reader's open transaction.
    sqlite3_backup* backup = sqlite3_backup_init(file.get(), "main", reader_.get(), "main");
    const int result =
        backup == nullptr ? sqlite3_errcode(file.get()) : sqlite3_backup_step(backup, -1);
    sqlite3_backup_finish(backup);
    check_sqlite(result, "make a copy of", path_);
  }

 private:
  bool is_locked() const { return sqlite3_get_autocommit(locker_.get()) == 0; }

  SqliteConnection connect() const {
    SqliteConnection connection = open_sqlite(path_, 0);
    // Otherwise the last connection to close would move a stopped agent's log into its journal.
    sqlite3_db_config(connection.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, nullptr);
    sqlite3_busy_timeout(connection.get(), std::chrono::milliseconds(kLockPatience).count());
    // The first read is the slow one, so it comes before any lock.
    check_sqlite(execute(connection, kFirstRead), "read", path_);
    return connection;
  }

  fs::path path_;
  SqliteConnection locker_;
  SqliteConnection reader_;
};

JournalSnapshots::JournalSnapshots(const std::vector<fs::path>& journals) {
  for (const fs::path& journal : journals) sources_.push_back(std::make_unique<Source>(journal));
  lock_all();
  for (const auto& source : sources_) source->take_snapshot();
  for (const auto& source : sources_) source->unlock();
}

JournalSnapshots::~JournalSnapshots() = default;

void JournalSnapshots::lock_all() {
  const auto deadline = LockClock::now() + kLockPatience;
  while (true) {
    const auto stall_ends = LockClock::now() + kLongestStall;
    const auto busy =
        std::ranges::find_if(sources_, [&](auto& source) { return !source->lock(stall_ends); });
    if (busy == sources_.end()) return;
    // The others work on while it waits for this one.
    for (const auto& source : sources_) source->unlock();
    if (LockClock::now() < deadline && (*busy)->lock(deadline)) continue;
    throw std::runtime_error(
        fmt::format("'{}' stays locked; see whether its agent is frozen, and try again",
                    (*busy)->path().string()));
  }
}

void JournalSnapshots::copy(std::size_t index, const fs::path& target) {
  const std::unique_ptr<Source> source = std::move(sources_.at(index));
  source->copy(target);
}

}  // namespace takt
