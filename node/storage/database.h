#pragma once

#include <cstdint>
#include <functional>
#include <initializer_list>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <variant>

struct sqlite3;       // NOLINT(readability-identifier-naming): the library names it
struct sqlite3_stmt;  // NOLINT(readability-identifier-naming): the library names it

namespace takt {

/// One connection to a journal's SQLite file. Calls throw `DiskError` if the disk is full or
/// failing, or the file is busy, `JournalDamage` if its contents are wrong, and `InputError` for
/// any other failure. One thread at a time may use it.
class Database {
 public:
  struct Blob {
    std::string_view bytes;
  };

  /// A value for a placeholder. What it refers to need only last for the call.
  using Value = std::variant<std::nullptr_t, std::int64_t, std::string_view, Blob>;

  /// One row of a result. It is valid only while it is being visited.
  class Row {
   public:
    explicit Row(sqlite3_stmt* statement) : statement_(statement) {}
    std::string_view bytes(int column) const;
    std::int64_t integer(int column) const;
    bool is_null(int column) const;

   private:
    sqlite3_stmt* statement_;
  };

  Database(std::string path, bool may_create);

  const std::string& path() const { return path_; }
  /// Whether the write-ahead log had any contents when the connection was opened.
  bool found_log() const { return found_log_; }
  /// The last connection that closes moves the log into the file and deletes it, unless this says
  /// to keep it. A log that was found is kept at first, because it may be damaged.
  void keep_log(bool keep);

  /// Runs a statement, and calls `visit` for each row. `visit` may use only other tables. Each text
  /// of `sql` is compiled once and then kept, so values belong in `values`.
  void each(const std::string& sql, std::initializer_list<Value> values,
            const std::function<void(const Row&)>& visit);
  /// Runs a statement, and returns the first value that it gives as text, if any.
  std::string run(const std::string& sql, std::initializer_list<Value> values = {});
  /// Commits what `changes` does, or else none of it.
  void transact(const std::function<void()>& changes);
  /// Throws `JournalDamage` with a message of SQLite.
  [[noreturn]] void report_damage(std::string message) const;
  /// All that `reads` sees is of one moment. It delays no writer.
  void read_at_once(const std::function<void()>& reads);

 private:
  struct Close {
    void operator()(sqlite3* database) const;
    void operator()(sqlite3_stmt* statement) const;
  };

  void check(int result) const;
  bool may_write_files() const;
  void run_transaction(const std::string& begin, const std::function<void()>& body);
  sqlite3_stmt* prepare(const std::string& sql);

  std::string path_;
  bool found_log_ = false;
  std::unique_ptr<sqlite3, Close> database_;
  std::map<std::string, std::unique_ptr<sqlite3_stmt, Close>> statements_;
};

}  // namespace takt
