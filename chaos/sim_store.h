#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "agents/lease/shared_journal.h"
#include "chaos/sim_disk.h"
#include "chaos/timeline.h"

namespace takt {

/// One agent's journal and lease in a simulated database, which two copies of the agent share.
///
/// It also checks that only the copy that read the journal last writes to it, or sends a message.
/// That check does not look at the lease, so it shares no logic with `JournalLease`.
class SimStore {
 public:
  class Connection;

  /// What it tells the cluster.
  struct Observer {
    /// The entries are to go to the agent's disk.
    std::function<void(const std::vector<JournalEntry>&)> store;
    /// Another copy than before has read the journal.
    std::function<void()> on_takeover;
    /// A copy that was deposed has done what the text says.
    std::function<void(const char*)> on_violation;
  };

  /// The timeline and the disk must outlive it.
  SimStore(Timeline& timeline, SimDisk& disk, Observer observer)
      : timeline_(&timeline), disk_(&disk), observer_(std::move(observer)) {}

  /// Makes the writes that are still on their way fail, as a database does when it is restored.
  void drop_late_writes() { ++lease_.term; }

 private:
  struct Write {
    LeaseCondition condition;
    LeaseRecord next;
    std::vector<JournalEntry> entries;
    std::uint64_t reading = 0;  ///< The reading of the journal on which the entries are based.
  };

  void apply(const Write& write);

  Timeline* timeline_;
  SimDisk* disk_;
  Observer observer_;
  LeaseRecord lease_;
  std::uint64_t readings_ = 0;
  const Connection* last_reader_ = nullptr;
};

/// One copy's way to a `SimStore`, which can fail.
class SimStore::Connection final : public SharedJournal {
 public:
  /// How long a client waits for a database that is frozen.
  static constexpr Duration kTimeout = kSecond;

  /// The process that uses the connection.
  class Client {
   public:
    virtual ~Client() = default;

    /// Calls `store` unless a fault loses the write. It throws `DiskError` if a fault keeps the
    /// process from learning the outcome.
    virtual void write_under_faults(const std::vector<JournalEntry>& entries,
                                    const std::function<void()>& store) = 0;
    /// Lets time pass in which the process does nothing else.
    virtual void block_for(Duration wait) = 0;
  };

  /// The store and the client must outlive it.
  Connection(SimStore& store, Client& client, Random random)
      : store_(&store), client_(&client), random_(random) {}

  /// Until that link time, every call fails at once.
  void refuse_until(Time until) { refused_until_ = std::max(refused_until_, until); }
  /// Until that link time, every call fails after `kTimeout`. A write may still happen afterwards.
  void freeze_until(Time until) { frozen_until_ = std::max(frozen_until_, until); }

  bool has_read_last() const { return store_->last_reader_ == this; }
  /// Call it for each message that the copy sends.
  void check_send() const;

  LeaseRecord read_lease() override;
  bool write(const LeaseCondition& condition, const LeaseRecord& next,
             const std::vector<JournalEntry>& entries) override;
  std::vector<Fact> load() override;
  ArchiveReader* archive() override { return &store_->disk_->archive(); }

 private:
  void await_answer();
  /// A write that got no answer may still be on its way.
  void deliver_late(Write write);

  SimStore* store_;
  Client* client_;
  Random random_;
  Time refused_until_;
  Time frozen_until_;
  std::uint64_t reading_ = 0;
};

}  // namespace takt
