// `takt chaos` finds bugs in recovery: each test plants one in otherwise real agents.

#include <gmock/gmock.h>

#include "chaos/planting.h"

namespace takt {
namespace {

/// A coordinator that routes a rebuilt job again, where it should ask a person how far it had come.
class ReissuesWithoutDoubt final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void recall(const Fact& fact) override {
    const auto* held = std::get_if<HeldJob>(&fact);
    if (held != nullptr && held->job->unverified_from) rebuilt_.push_back(held->job->leg());
    inner().recall(fact);
  }

  void handle(Address from, Message& message, Turn& turn) override {
    inner().handle(from, message, turn);
    if (rebuilt_.empty()) return;
    Message verdict = Request{0, std::make_shared<RequestBody>(
                                     DecideMany{std::exchange(rebuilt_, {}), Verdict::unstarted})};
    inner().handle(Address::desk(), verdict, turn);
  }

 private:
  std::vector<Leg> rebuilt_;
};

/// It does not listen to what its peers have seen of its journal.
class TrustsItsJournal final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    if (auto* packet = std::get_if<Packet>(&message)) ignore_seen(packet->journals);
    if (auto* status = std::get_if<JournalStatus>(&message)) ignore_seen(status->header);
    inner().handle(from, message, turn);
  }

 private:
  /// After a recovery, an agent needs `seen` to resume at all.
  static void ignore_seen(JournalHeader& header) {
    if (header.generation == 0) header.seen = {};
  }
};

/// A stage whose inventory lacks its jobs.
class HidesItsJobs final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void handle(Address from, Message& message, Turn& turn) override {
    for (Letter& letter : letters_on(from, message, turn)) {
      if (auto* inventory = std::get_if<Inventory>(&letter.message)) {
        auto page = std::make_shared<FactList>(*inventory->page);
        std::ranges::replace_if(
            page->facts, [](const Fact& fact) { return std::holds_alternative<HeldJob>(fact); },
            Learned());
        inventory->page = std::move(page);
      }
      turn.send(letter.to, std::move(letter.message));
    }
  }
};

/// After a restart, it does not know where its journal has been.
class ForgetsItsPosition final : public Wrapper {
 public:
  using Wrapper::Wrapper;

  void recall(const Fact& fact) override {
    if (!std::holds_alternative<JournalPosition>(fact)) inner().recall(fact);
  }
};

TEST(PlantedRecoveryBugs, WithNoneTheSameFaultsBreakNothing) {
  expect_no_violation({"lost-journal", "stale-journal", "crash"});
}

TEST(PlantedRecoveryBugs, ReissuingAMissingJobWithoutDoubt) {
  expect_found({"lost-journal"}, around_custodian<ReissuesWithoutDoubt>(Role::coordinator),
               "guarantee 2: .* though it has started before");
}

TEST(PlantedRecoveryBugs, NotNoticingAStaleJournal) {
  expect_found({"stale-journal"}, around_custodian<TrustsItsJournal>(Role::stage),
               "guarantee 3: the journal of 'stage/.* never noticed");
}

TEST(PlantedRecoveryBugs, LosingAnOrderThatIsOnTheFloor) {
  expect_found({"lost-journal"}, around_custodian<HidesItsJobs>(Role::stage),
               "guarantee 1: .* though a sound journal has a job of it");
}

TEST(PlantedRecoveryBugs, DeclaringASoundJournalFaulty) {
  expect_found({"crash"}, around_custodian<ForgetsItsPosition>(Role::machine),
               "guarantee 4: .* is sound, but is declared faulty");
}

}  // namespace
}  // namespace takt
