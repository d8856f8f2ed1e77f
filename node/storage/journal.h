#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "agents/host_services.h"
#include "node/storage/row_store.h"

namespace takt {

class Database;

/// The kind of the row that holds a `JournalFault`.
inline constexpr std::string_view kFaultRowKind = "journal_fault";

/// The SQLite file in which one agent or driver stores its state, as rows with keys. A commit that
/// has returned survives a loss of power. No call returns a row that was not committed, or leaves
/// one out: it throws `JournalDamage` instead.
///
/// The first call opens the file, checks it, and migrates an earlier format. Once the object is
/// destroyed, all rows are in that one file. One thread at a time may use the object, and one
/// process at a time may write the file: see `NodeDirectoryLock`.
class Journal final : public RowStore {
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
  /// Makes a new journal, lets `fill` commit to it, and only then puts it in the place of any old
  /// one. It returns the folder with the old files: see `replace_journal_files`.
  static std::filesystem::path replace(const std::string& path, const std::string& owner,
                                       const std::string& label,
                                       const std::function<void(RowStore&)>& fill = nullptr);

  Journal(std::string path, std::string owner);
  Journal(const Journal&) = delete;
  Journal& operator=(const Journal&) = delete;
  ~Journal() override;

  /// Moves all rows into the one file, as the destructor does. The next call opens it again.
  void close();

  // These two are for a process that has no archive, and encodes its own rows.
  /// Calls `reader` for every row, sorted by `kind`, `first` and `second`.
  void read(const Reader& reader);
  /// Applies all the changes or none.
  void write(std::vector<Change> changes);

  std::string name() const override { return path_; }
  std::vector<FactRow> facts() override;
  void commit(const RowBatch& batch) override;
  std::vector<EventRow> events(const ArchiveReader::EventFilter& filter) override;
  std::vector<EventRow> attempts(Interval window, std::size_t limit) override;
  std::uint64_t first_event() override;
  std::optional<PastOrderRow> past_order(const std::string& id) override;
  std::vector<PastOrderRow> past_orders(const ListOrders& list, std::size_t limit) override;
  /// It changes nothing, and so does not migrate.
  void read_all(const BatchReader& reader) override;
  /// It keeps the old files in a folder `journal.damaged-N`.
  std::string salvage(const FactRow& fault, const BodyCheck& is_readable) override;

 private:
  struct Connection;

  Database& database();

  std::string path_;
  std::string owner_;
  std::unique_ptr<Connection> connection_;
};

}  // namespace takt
