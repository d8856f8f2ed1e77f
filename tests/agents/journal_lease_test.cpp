#include "agents/lease/journal_lease.h"

#include <gmock/gmock.h>

#include <functional>
#include <utility>

#include "agents/hosted_agent.h"
#include "support/memory_storage.h"

namespace takt {
namespace {

constexpr Duration kLeaseLength = kSecond * 3;

/// A store that can be down, be slow, and hold a write back.
struct FallibleJournal final : SharedJournal {
  LeaseRecord read_lease() override {
    answer();
    return lease;
  }

  bool write(const LeaseCondition& condition, const LeaseRecord& next,
             const std::vector<JournalEntry>& entries) override {
    answer();
    const auto apply = [=, this] {
      if (!condition.is_met_by(lease)) return false;
      lease = next;
      facts.commit(entries);
      return true;
    };
    if (!std::exchange(holds_next_write_back, false)) return apply();
    late_write = apply;
    throw DiskError("no reply");
  }

  std::vector<Fact> load() override {
    if (while_loading) std::exchange(while_loading, nullptr)();
    return facts.load();
  }

  ArchiveReader* archive() override { return facts.archive(); }

  void answer() {
    clock += std::exchange(next_delay, Duration());
    if (is_down) throw DiskError("down");
  }

  Time clock;
  LeaseRecord lease;
  MemoryStorage facts;
  bool is_down = false;
  Duration next_delay;
  bool holds_next_write_back = false;
  std::function<bool()> late_write;
  std::function<void()> while_loading;
};

/// One process. Its agent answers each message, and stores an order number if it is given one.
class AgentCopy final : Agent, MessageTransport, Runtime {
 public:
  AgentCopy(const std::string& holder, FallibleJournal& journal)
      : journal_(&journal),
        lease({holder, kLeaseLength}, {&journal, this, this},
              [this](const std::string& line) { log.push_back(line); }),
        hosted({}, {kMillisecond * 100, kSecond, kSecond * 4}, {&lease, &lease, this},
               [this]() -> Agent& { return *this; }) {
    flush();
  }

  void flush() {
    hosted.flush();
    lease.renew_if_due();
  }

  /// Returns whether the answer left the process.
  bool answers(std::optional<OrderNumber> order = {}) {
    to_store_ = order;
    has_sent_ = false;
    Message message = Up();
    hosted.receive(Address::desk(), message);
    flush();
    return has_sent_;
  }

 private:
  void handle(Address /*from*/, Message& message, Turn& turn) override {
    if (std::holds_alternative<Wake>(message)) return;
    if (to_store_) turn.store(CancelledOrder{*to_store_});
    turn.send(Address::desk(), Up());
  }

  void recall(const Fact& fact) override {
    recalled.push_back(std::get<CancelledOrder>(fact).order);
  }

  void send(Letter /*letter*/) override { has_sent_ = true; }
  Clocks now() override { return {journal_->clock, journal_->clock}; }
  void flush_by(Clocks /*deadline*/) override {}
  void start_task(BackgroundTask /*task*/, std::uint64_t /*incarnation*/) override {}
  void on_message_error(Address /*from*/, const std::exception& /*error*/) override {}
  void on_disk_error(const DiskError& /*error*/) override {}

  FallibleJournal* journal_;
  std::optional<OrderNumber> to_store_;
  bool has_sent_ = false;

 public:
  std::vector<std::string> log;
  std::vector<OrderNumber> recalled;
  JournalLease lease;
  HostedAgent hosted;
};

class Leasing : public testing::Test {
 public:
  /// Lets time pass, in which only these copies run.
  void run(Duration length, const std::vector<AgentCopy*>& copies) {
    for (const Time end = journal.clock + length; journal.clock < end;) {
      journal.clock += HostedAgent::kRestartDelay;
      for (AgentCopy* copy : copies) copy->flush();
    }
  }

  FallibleJournal journal;
  AgentCopy a{"a", journal};
  AgentCopy b{"b", journal};
};

TEST_F(Leasing, AStandbyWaitsWhileTheHolderRenews) {
  run(kMinute, {&a, &b});
  EXPECT_TRUE(a.answers(1));
  EXPECT_FALSE(b.answers(2));
  EXPECT_THAT(a.log, testing::ElementsAre("took over, in term 1"));
  EXPECT_THAT(b.log, testing::ElementsAre("standing by: a holds the lease"));
}

TEST_F(Leasing, AStandbyTakesOverOnlyAfterTheHolderHasStoppedTrustingItsLease) {
  a.answers(7);
  run(kLeaseLength, {&b});
  EXPECT_FALSE(a.lease.is_held());
  EXPECT_FALSE(b.hosted.is_running());
  run(HostedAgent::kRestartDelay, {&b});
  EXPECT_THAT(b.recalled, testing::ElementsAre(7));
  EXPECT_EQ(b.log.back(), "took over from a, in term 2");
}

TEST_F(Leasing, APausedHolderWritesNothingAndMayTakeOverLater) {
  run(kSecond * 4, {&b});
  EXPECT_FALSE(a.answers(1));
  EXPECT_THAT(journal.facts.load(), testing::IsEmpty());
  EXPECT_THAT(a.log, testing::Contains("lost the lease"));
  b.answers(2);
  run(kSecond * 4, {&a});
  EXPECT_THAT(a.recalled, testing::ElementsAre(2));
}

TEST_F(Leasing, APausedHolderAnswersNoReadEither) {
  run(kSecond * 4, {&b});
  EXPECT_FALSE(a.answers());
}

TEST_F(Leasing, APausedHolderGoesOnIfNobodyHasTakenOver) {
  run(kMinute, {});
  EXPECT_TRUE(a.answers());
  EXPECT_EQ(journal.lease.term, 1);
}

TEST_F(Leasing, AHolderThatCannotRenewStopsAnsweringAndKeepsItsRoleWhenTheStoreIsBack) {
  run(kSecond, {&a, &b});
  journal.is_down = true;
  run(kSecond, {&a, &b});
  EXPECT_TRUE(a.answers());
  run(kMinute, {&a, &b});
  EXPECT_FALSE(a.answers());
  journal.is_down = false;
  run(kSecond * 10, {&b, &a});
  EXPECT_TRUE(a.answers(1));
}

TEST_F(Leasing, AFrozenStoreCausesNoTakeover) {
  journal.next_delay = kMinute;
  run(kSecond, {&b});
  run(kSecond, {&b, &a});
  EXPECT_TRUE(a.answers(1));
}

TEST_F(Leasing, ARenewalThatReturnsTooLateAllowsNoMessage) {
  run(kMinute, {});
  journal.next_delay = kLeaseLength;
  EXPECT_FALSE(a.answers());
}

TEST_F(Leasing, AReleasedLeaseIsTakenAtOnce) {
  a.lease.release();
  run(HostedAgent::kRestartDelay, {&b});
  EXPECT_TRUE(b.answers(1));
}

TEST_F(Leasing, ARestartedHolderDoesNotWait) {
  AgentCopy restarted("a", journal);
  EXPECT_TRUE(restarted.answers(1));
}

TEST_F(Leasing, ACommitOfUnknownOutcomeCannotArriveAfterTheRestart) {
  journal.holds_next_write_back = true;
  EXPECT_FALSE(a.answers(1));
  journal.while_loading = [&] { EXPECT_FALSE(journal.late_write()); };
  run(HostedAgent::kRestartDelay, {&a});
  EXPECT_TRUE(a.answers());
  EXPECT_THAT(journal.facts.load(), testing::IsEmpty());
}

TEST_F(Leasing, ARenewalWhoseReplyIsLostCostsNoRestart) {
  journal.holds_next_write_back = true;
  run(kLeaseLength / 4, {&a});
  EXPECT_TRUE(journal.late_write());
  EXPECT_TRUE(a.answers(1));
}

TEST_F(Leasing, NothingIsAddedToAJournalThatHasGoneBackInTime) {
  const LeaseRecord before = journal.lease;
  a.answers(1);
  journal.lease = before;
  journal.facts.clear();
  EXPECT_FALSE(a.answers(2));
  EXPECT_THAT(journal.facts.load(), testing::IsEmpty());
}

TEST_F(Leasing, ALongTurnThatReadsTheArchiveKeepsTheLease) {
  ArchiveReader& archive = *a.lease.archive();
  for (int order = 0; order < 20; ++order) {
    run(kSecond, {&b});
    archive.order("A");
  }
  EXPECT_TRUE(a.answers(1));
}

TEST_F(Leasing, ALongJournalCanBeReadWithoutLosingTheLease) {
  journal.while_loading = [&] {
    EXPECT_FALSE(a.answers());
    run(kLeaseLength * 3, {&a});
  };
  run(kSecond * 4, {&b});
  EXPECT_TRUE(b.answers(1));
}

}  // namespace
}  // namespace takt
