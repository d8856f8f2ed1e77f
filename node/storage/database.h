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
/// failing, or the file is busy, and `InputError` for any other failure. One thread at a time may
/// use it.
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

   private:
    sqlite3_stmt* statement_;
  };

  Database(std::string path, bool may_create);

  const std::string& path() const { return path_; }

  /// Runs a statement, and calls `visit` for each row. `visit` must not use the database. Each text
  /// of `sql` is compiled once and then kept, so values belong in `values`.
  void each(const std::string& sql, std::initializer_list<Value> values,
            const std::function<void(const Row&)>& visit);
  /// Runs a statement, and returns the first value that it gives as text, if any.
  std::string run(const std::string& sql, std::initializer_list<Value> values = {});
  /// Commits what `changes` does, or else none of it.
  void transact(const std::function<void()>& changes);

 private:
  struct Close {
    void operator()(sqlite3* database) const;
    void operator()(sqlite3_stmt* statement) const;
  };

  void check(int result) const;
  sqlite3_stmt* prepare(const std::string& sql);

  std::string path_;
  std::unique_ptr<sqlite3, Close> database_;
  std::map<std::string, std::unique_ptr<sqlite3_stmt, Close>> statements_;
};

}  // namespace takt
