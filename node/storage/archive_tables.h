#pragma once

#include <optional>
#include <string>
#include <vector>

#include "agents/archive_reader.h"
#include "node/storage/database.h"
#include "node/wire/codec.h"

namespace takt {

/// The coordinator's archive, as the tables `events` and `past_orders` of its journal. Each row has
/// an encoded fact as its body, and the columns by which it is looked up. Calls throw what the
/// database throws, and `InputError` for a row that cannot be decoded.
class ArchiveTables final : public ArchiveReader {
 public:
  /// Creates the tables if the journal lacks them. Both arguments must outlive it.
  ArchiveTables(Database& database, Codec& codec);

  /// Stores a fact for which `is_archived` is true. Call it within a transaction.
  void store(const Fact& fact);

  std::vector<HistoryEvent> events(const EventFilter& filter) override;
  std::vector<HistoryEvent> attempts(Interval window, std::size_t limit) override;
  std::uint64_t first_event() override;
  std::optional<PastOrder> order(const std::string& id) override;
  std::vector<PastOrder> orders(const ListOrders& list, std::size_t limit) override;

 private:
  template <typename Kind>
  std::vector<Kind> select(const std::string& sql, std::initializer_list<Database::Value> values);
  void expire(Time before);

  Database* database_;
  Codec* codec_;
};

}  // namespace takt
