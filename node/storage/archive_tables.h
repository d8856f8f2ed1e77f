#pragma once

#include <optional>
#include <string>
#include <vector>

#include "agents/archive_reader.h"
#include "node/storage/database.h"
#include "node/storage/rows.h"

namespace takt {

/// Looks up rows in the tables `events` and `past_orders` of the coordinator's journal.
///
/// These tables are too large to check at a restart, so each answer is checked instead. A checksum
/// shows that a row is right, but not that a row is absent. So each question is also put to a twin
/// index, which shares no page with the first way. Calls throw `JournalDamage` if the two disagree.
class ArchiveTables {
 public:
  /// The database must outlive it.
  explicit ArchiveTables(Database& database) : database_(&database) {}

  // As in `ArchiveReader`.
  std::vector<EventRow> events(const ArchiveReader::EventFilter& filter);
  std::vector<EventRow> attempts(Interval window, std::size_t limit);
  std::uint64_t first_event();
  std::optional<PastOrderRow> past_order(const std::string& id);
  std::vector<PastOrderRow> past_orders(const ListOrders& list, std::size_t limit);

 private:
  /// Without an `index`, the first way is the table itself.
  template <typename Row>
  std::vector<Row> select(const std::string& index, const std::string& rest,
                          std::initializer_list<Database::Value> values);

  Database* database_;
};

}  // namespace takt
