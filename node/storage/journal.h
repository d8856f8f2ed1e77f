#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "agents/host_services.h"

struct sqlite3;       // NOLINT(readability-identifier-naming): the library names it
struct sqlite3_stmt;  // NOLINT(readability-identifier-naming): the library names it

namespace takt {

/// The version of the journal that is read and written.
inline constexpr int kJournalFormat = 1;

/// One party's SQLite file of keyed rows. A commit that has returned survives a loss of power.
///
/// Calls throw `DiskError`, or `InputError` for a file that is missing, damaged, another's or of a
/// newer format. One process at a time may write it: see `NodeDirectoryLock`.
class Journal {
 public:
  struct Change {
    std::string_view kind;
    std::string peer;
    std::uint64_t first = 0;
    std::uint64_t second = 0;
    std::optional<std::string> body;  ///< none erases the row
  };
  using Reader =
      std::function<void(std::string_view kind, std::uint64_t first, std::string_view body)>;

  /// It refuses to replace a journal that holds anything.
  static void create(const std::string& path, const std::string& owner);
  Journal(const std::string& path, const std::string& owner);

  /// By kind, `first` and `second`.
  void read(const Reader& reader);
  /// All or none. Even with no change it writes, and so tells whether the disk has room.
  void commit(const std::vector<Change>& changes);

 private:
  struct Close {
    void operator()(sqlite3* database) const;
    void operator()(sqlite3_stmt* statement) const;
  };
  using Statement = std::unique_ptr<sqlite3_stmt, Close>;

  Journal(std::string path, int flags);
  void check(int result) const;
  Statement prepare(const char* sql) const;
  /// Runs a statement, and returns the first value that it gives, if any.
  std::string run(const Statement& statement) const;
  std::string run(const char* sql) const { return run(prepare(sql)); }
  void apply(const Change& change) const;

  std::string path_;
  std::unique_ptr<sqlite3, Close> database_;
  Statement begin_;
  Statement put_;
  Statement erase_;
  Statement commit_;
};

}  // namespace takt
