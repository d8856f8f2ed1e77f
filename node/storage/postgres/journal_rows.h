#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "agents/lease/shared_journal.h"
#include "node/storage/database_settings.h"
#include "node/storage/postgres/connection.h"
#include "node/storage/row_store.h"

namespace takt::postgres {

/// The rows of one agent's journal in PostgreSQL, with its lease. `find` or `create` must have
/// succeeded before any other call. The `commit` and `salvage` of a `RowStore` work only while the
/// lease is the one that this object last wrote.
class JournalRows final : public RowStore {
 public:
  struct Header {
    /// It is random, so a journal that is made anew is never taken for the one that it replaces.
    std::int64_t id = 0;
    LeaseRecord lease;
    /// The journal has moved back to SQLite, so these rows are out of date.
    bool is_retired = false;
  };

  /// The server shows `application_name` for its session. It throws `InputError` if the password
  /// file cannot be read.
  JournalRows(const NodeDirectory& node_directory, const DatabaseSettings& settings,
              const std::string& agent, const std::string& application_name = "takt");

  const std::string& agent() const { return agent_; }

  /// Returns nothing if the database has no journal of this agent.
  std::optional<Header> find();
  /// Makes the journal in one transaction, with the rows that `fill` commits to it. It replaces a
  /// retired journal, and fails if there is any other.
  void create(std::int64_t id, const std::function<void()>& fill);
  /// Either change ends the term of any holder.
  void set_retired(bool is_retired);
  /// As `SharedJournal::write`.
  bool write(const LeaseCondition& condition, const LeaseRecord& next, const RowBatch& batch);

  std::string name() const override;
  std::vector<FactRow> facts() override;
  void commit(const RowBatch& batch) override;
  std::vector<EventRow> events(const ArchiveReader::EventFilter& filter) override;
  std::vector<EventRow> attempts(Interval window, std::size_t limit) override;
  std::uint64_t first_event() override;
  std::optional<PastOrderRow> past_order(const std::string& id) override;
  std::vector<PastOrderRow> past_orders(const ListOrders& list, std::size_t limit) override;
  void read_all(const BatchReader& reader) override;
  std::string salvage(const FactRow& fault, const BodyCheck& is_readable) override;

 private:
  template <typename Kind>
  void each(const std::string& rest, Values values, const std::function<void(Kind)>& visit);
  template <typename Kind>
  std::vector<Kind> select(const std::string& rest, Values values);
  template <typename Kind>
  std::size_t set_damaged_aside(const BodyCheck& is_readable);
  void each_fact(const std::function<void(FactRow)>& visit);

  Connection connection_;
  std::string shop_;
  std::string agent_;
  /// Whether the last `find` found the tables.
  bool has_tables_ = false;
  std::int64_t id_ = 0;
  LeaseRecord written_;
};

}  // namespace takt::postgres
