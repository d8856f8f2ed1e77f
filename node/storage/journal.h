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
#include "node/storage/database.h"

namespace takt {

/// The version of the journal that is read and written.
inline constexpr int kJournalFormat = 1;

/// The SQLite file in which one agent or driver stores its state, as rows with keys. A commit that
/// has returned survives a loss of power.
///
/// Calls throw `DiskError` if the disk is full or failing, or the file is busy. They throw
/// `InputError` if the file is missing or damaged, or has another owner or format. One thread at a
/// time may use the object, and one process at a time may write the file: see `NodeDirectoryLock`.
class Journal {
 public:
  /// Writes or erases one row. The first four fields are its key.
  struct Change {
    std::string_view kind;
    std::string peer;
    std::uint64_t first = 0;
    std::uint64_t second = 0;
    /// Without a body, the row is erased.
    std::optional<std::string> body;
  };
  /// The views are valid only during the call.
  using Reader =
      std::function<void(std::string_view kind, std::uint64_t first, std::string_view body)>;

  /// Creates an empty journal for the address `owner`. It refuses to replace one that has any rows.
  static void create(const std::string& path, const std::string& owner);
  /// Opens an existing journal, and checks its owner, format and integrity.
  Journal(const std::string& path, const std::string& owner);

  /// Calls `reader` for every row, sorted by `kind`, `first` and `second`.
  void read(const Reader& reader);
  /// Applies all the changes or none. It writes even with no changes, and so tests the disk. What
  /// `also` does to the `database` is part of the same transaction.
  void commit(const std::vector<Change>& changes, const std::function<void()>& also = nullptr);

  /// For tables beside the facts, which are neither read nor checked when the journal is opened.
  Database& database() { return database_; }

 private:
  Database database_;
};

}  // namespace takt
