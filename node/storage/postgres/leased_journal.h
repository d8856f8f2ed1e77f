#pragma once

#include <string>
#include <vector>

#include "agents/lease/journal_lease.h"
#include "node/storage/database_settings.h"
#include "node/storage/fact_store.h"

namespace takt::postgres {

class JournalRows;

/// A deployed agent's journal in PostgreSQL, behind its lease. On first use it moves any SQLite
/// journal into the database. It gives the lease up when it is destroyed. Only the thread of the
/// `HostedAgent` may use it.
class LeasedJournal final : SharedJournal {
 public:
  /// All must outlive the journal.
  struct Services {
    Codec* codec;
    MessageTransport* transport;
    Runtime* runtime;
  };

  /// The process must have the lock of the node directory. It throws `InputError` if the password
  /// file cannot be read.
  LeasedJournal(NodeDirectory node_directory, DatabaseSettings settings, Address owner,
                Services services);
  LeasedJournal(const LeasedJournal&) = delete;
  LeasedJournal& operator=(const LeasedJournal&) = delete;
  ~LeasedJournal() override;

  /// The storage and the transport for the `HostedAgent`.
  JournalLease& lease() { return lease_; }
  const JournalLease& lease() const { return lease_; }

  /// Takes each error that stops the agent or keeps it from starting, and logs those that are new.
  void on_disk_error(const DiskError& error);
  /// Why this copy could not take over. It is empty if the database can be used.
  const std::string& problem() const { return problem_; }

 private:
  LeaseRecord read_lease() override;
  bool write(const LeaseCondition& condition, const LeaseRecord& next,
             const std::vector<JournalEntry>& entries) override;
  std::vector<Fact> load() override { return facts_.load(); }
  ArchiveReader* archive() override { return facts_.archive(); }

  std::unique_ptr<RowStore> open_rows();
  void set_problem(const std::string& problem);
  void log(const std::string& text) const;

  NodeDirectory node_directory_;
  DatabaseSettings settings_;
  Codec* codec_;
  std::string agent_;
  std::string holder_;
  JournalRows* rows_ = nullptr;  ///< `facts_` owns it.
  FactStore facts_;
  JournalLease lease_;
  bool has_moved_in_ = false;
  std::string problem_;
};

}  // namespace takt::postgres
