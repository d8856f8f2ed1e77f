#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "agents/host_services.h"

namespace takt {

/// The lease of a shared journal, as it is stored. It has no time of expiry, so that no two clocks
/// are ever compared.
struct LeaseRecord {
  /// It rises each time that an agent starts from the journal.
  std::uint64_t term = 0;
  /// It rises with each write within a term.
  std::uint64_t version = 0;
  /// It is empty if the lease is free.
  std::string holder;
  /// Another copy may take the lease once it has seen this record unchanged for so long.
  Duration length;

  bool operator==(const LeaseRecord&) const = default;
};

/// What the stored lease must be for a write to take effect.
struct LeaseCondition {
  std::uint64_t term = 0;
  std::string holder;
  std::uint64_t min_version = 0;
  std::uint64_t max_version = 0;

  bool is_met_by(const LeaseRecord& stored) const {
    return stored.term == term && stored.holder == holder && min_version <= stored.version &&
           stored.version <= max_version;
  }
};

/// One agent's journal with its lease, in a store that several copies of the agent can reach. Only
/// a `JournalLease` should use it. Each call throws `DiskError` if the store does not answer.
class SharedJournal {
 public:
  virtual ~SharedJournal() = default;

  virtual LeaseRecord read_lease() = 0;
  /// If the stored lease meets `condition`, it stores `next` and applies the entries, all in one
  /// atomic and durable step. Otherwise it changes nothing, and returns false. If it throws, the
  /// write may have happened, and it may even happen later.
  virtual bool write(const LeaseCondition& condition, const LeaseRecord& next,
                     const std::vector<JournalEntry>& entries) = 0;

  // These two are as in `Storage`.
  virtual std::vector<Fact> load() = 0;
  virtual ArchiveReader* archive() = 0;
};

}  // namespace takt
