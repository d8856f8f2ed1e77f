#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "agents/archive_reader.h"
#include "node/storage/rows.h"

namespace takt {

/// Where the rows of one journal are kept: a SQLite file, or a database server. It knows nothing of
/// what their bodies mean. It stores each checksum as it is given, and returns it with the row.
///
/// It connects on first use, and one thread at a time may use it. Calls throw `DiskError` if trying
/// again may help, `JournalDamage` if rows are wrong or lost, and `InputError` if the journal is
/// not one that this process may use.
class RowStore {
 public:
  using BatchReader = std::function<void(const RowBatch&)>;
  /// Says whether the body of a row can be decoded.
  using BodyCheck = std::function<bool(std::string_view body)>;

  virtual ~RowStore() = default;

  /// Names the journal in messages. It contains no secret.
  virtual std::string name() const = 0;

  /// Returns every fact, sorted by `kind`, `first`, `second` and `peer`.
  virtual std::vector<FactRow> facts() = 0;
  /// As `Storage::commit`. It writes even if the batch is empty.
  virtual void commit(const RowBatch& batch) = 0;

  // As in `ArchiveReader`.
  virtual std::vector<EventRow> events(const ArchiveReader::EventFilter& filter) = 0;
  virtual std::vector<EventRow> attempts(Interval window, std::size_t limit) = 0;
  virtual std::uint64_t first_event() = 0;
  virtual std::optional<PastOrderRow> past_order(const std::string& id) = 0;
  virtual std::vector<PastOrderRow> past_orders(const ListOrders& list, std::size_t limit) = 0;

  /// Passes every row to `reader`, verified and in batches of a bounded size, as of one moment. To
  /// copy a journal, commit each batch to an empty one. `reader` must not use this store.
  virtual void read_all(const BatchReader& reader) = 0;

  /// Makes a journal that is damaged or missing usable again. Afterwards it has `fault`, and those
  /// of its rows that are intact and pass `is_readable`. A crash must not leave it without both the
  /// damage and `fault`. It returns a sentence for the log, which says what it did.
  virtual std::string salvage(const FactRow& fault, const BodyCheck& is_readable) = 0;
};

}  // namespace takt
