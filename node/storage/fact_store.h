#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "agents/host_services.h"
#include "agents/protocol/facts.h"
#include "node/storage/row_store.h"
#include "node/wire/codec.h"

namespace takt {

/// Returns the rows with their checksums. If several entries have the same key, the last one
/// counts. It throws `WireError` if a fact cannot be encoded.
RowBatch rows_of(const std::vector<JournalEntry>& entries, Codec& codec);
FactRow fault_row(const JournalFault& fault, Codec& codec);

/// Calls `RowStore::salvage` with the fault that this damage is, and returns what that says.
std::string salvage_journal(RowStore& rows, const JournalDamage& damage, Codec& codec);

/// A `FactStore` has found damage. Its agent must start again, as after any `DiskError`.
class StoppedByDamage : public DiskError {
 public:
  using DiskError::DiskError;
};

/// Stores an agent's facts as the rows of its journal, and verifies each row that it reads. One
/// thread at a time may use it.
///
/// Once it has found damage, it logs that, and each call throws `StoppedByDamage` until the next
/// `load`. That salvages the journal, and so returns a `JournalFault` among the facts. Otherwise,
/// calls throw what the `RowStore` throws.
class FactStore final : public Storage, ArchiveReader {
 public:
  /// The codec must outlive the store.
  FactStore(std::unique_ptr<RowStore> rows, Address owner, Codec& codec);

  std::vector<Fact> load() override;
  /// Only the coordinator has one.
  ArchiveReader* archive() override { return owner_ == Address::coordinator() ? this : nullptr; }
  /// It throws `WireError` if a fact cannot be encoded.
  void commit(const std::vector<JournalEntry>& entries) override;

 private:
  std::vector<HistoryEvent> events(const EventFilter& filter) override;
  std::vector<HistoryEvent> attempts(Interval window, std::size_t limit) override;
  std::uint64_t first_event() override;
  std::optional<PastOrder> order(const std::string& id) override;
  std::vector<PastOrder> orders(const ListOrders& list, std::size_t limit) override;

  template <typename Call>
  auto unless_damaged(const Call& call);
  template <typename Kind, typename Row>
  std::vector<Kind> decode(const std::vector<Row>& rows);
  void note(const JournalDamage& damage);
  void log(const std::string& text) const;

  std::unique_ptr<RowStore> rows_;
  Address owner_;
  Codec* codec_;
  std::optional<JournalDamage> damage_;
};

}  // namespace takt
