// `takt chaos` finds bugs in the lease: each test plants one between a real lease and its store.

#include <gmock/gmock.h>

#include "chaos/planting.h"

namespace takt {
namespace {

/// It passes everything on to the store. A bug overrides one part of that.
class JournalWrapper : public SharedJournal {
 public:
  explicit JournalWrapper(SharedJournal& inner) : inner_(&inner) {}

  LeaseRecord read_lease() override { return inner_->read_lease(); }
  bool write(const LeaseCondition& condition, const LeaseRecord& next,
             const std::vector<JournalEntry>& entries) override {
    return inner_->write(condition, next, entries);
  }
  std::vector<Fact> load() override { return inner_->load(); }
  ArchiveReader* archive() override { return inner_->archive(); }

 private:
  SharedJournal* inner_;
};

/// A commit goes through whoever holds the lease.
class CommitsWithoutTheLease final : public JournalWrapper {
 public:
  using JournalWrapper::JournalWrapper;

  bool write(const LeaseCondition& condition, const LeaseRecord& next,
             const std::vector<JournalEntry>& entries) override {
    if (entries.empty()) return JournalWrapper::write(condition, next, entries);
    const LeaseRecord stored = read_lease();
    return JournalWrapper::write({stored.term, stored.holder, stored.version, stored.version}, next,
                                 entries);
  }
};

/// A standby waits for only a tenth of the lease.
class TakesOverEarly final : public JournalWrapper {
 public:
  using JournalWrapper::JournalWrapper;

  LeaseRecord read_lease() override {
    LeaseRecord lease = JournalWrapper::read_lease();
    lease.length = lease.length / 10;
    return lease;
  }
};

template <typename Bug>
TrialOptions failovers_with() {
  return {.faults = FaultSet::named({"failover"}, false),
          .wrap_shared_journal = [](SharedJournal& store) { return std::make_unique<Bug>(store); }};
}

TEST(PlantedLeaseBugs, WithNoneTheSameFaultsBreakNothing) {
  expect_no_violation({"failover"});
}

TEST(PlantedLeaseBugs, CommittingWithoutTheLease) {
  expect_found(failovers_with<CommitsWithoutTheLease>(),
               "guarantee 2: a deposed copy of .* writes to its journal");
}

TEST(PlantedLeaseBugs, TakingOverBeforeTheLeaseHasEnded) {
  expect_found(failovers_with<TakesOverEarly>(),
               "guarantee 2: a deposed copy of .* sends a message");
}

}  // namespace
}  // namespace takt
