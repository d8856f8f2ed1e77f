#include "agents/hosted_agent.h"

#include <gmock/gmock.h>

#include <functional>
#include <utility>

#include "shop/check.h"
#include "support/memory_storage.h"

namespace takt {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

/// A message may be 1 s late, and is first sent again after 100 ms.
constexpr LinkTiming kLiveTiming{kMillisecond * 100, kMillisecond * 500, kSecond * 2};

/// Does what the test says on every message and alarm but the boot.
struct ScriptedAgent final : Agent {
  void handle(Address /*from*/, Message& message, Turn& turn) override {
    const auto* wake = std::get_if<Wake>(&message);
    if (wake == nullptr || wake->reason != Wake::Reason::boot) act(turn);
  }

  void recall(const Fact& fact) override {
    recalled.push_back(std::get<CancelledOrder>(fact).order);
  }

  std::function<void(Turn&)> act;
  std::vector<OrderNumber> recalled;
};

/// A `HostedAgent` that has started, and the services around it, which log what it does.
class Hosting : public testing::Test, MemoryStorage, MessageTransport, Runtime {
 public:
  Hosting() { host.flush(); }

  void receive(std::function<void(Turn&)> act) {
    agent.act = std::move(act);
    Message message = Up();
    host.receive(Address::desk(), message);
  }

  void flush_after(Duration wait) {
    clock += wait;
    host.flush();
  }

  std::vector<std::string> take_log() { return std::exchange(log_, {}); }

  static void store_and_send(Turn& turn) {
    turn.send(Address::desk(), Up());
    turn.store(CancelledOrder{7});
  }

  static void violate_an_invariant(Turn& turn) {
    store_and_send(turn);
    TAKT_CHECK(turn.now() == kNever, "a test invariant");
  }

  void expect_to_stay_stopped() {
    for (int attempt = 0; attempt < 2; ++attempt) {
      EXPECT_THAT([&] { flush_after(kMinute); },
                  testing::ThrowsMessage<InvariantError>(testing::HasSubstr("a test invariant")));
      EXPECT_FALSE(host.is_running());
      receive(store_and_send);
    }
    EXPECT_THAT(take_log(), IsEmpty());
  }

  Time clock;
  Clocks deadline;
  Duration commit_time;
  bool disk_is_full = false;
  std::vector<std::uint64_t> task_incarnations;
  ScriptedAgent agent;
  HostedAgent host{Address::of(MachineId(0)), kLiveTiming, {this, this, this}, [this]() -> Agent& {
                     agent.recalled.clear();
                     return agent;
                   }};

 private:
  void commit(const std::vector<JournalEntry>& entries) override {
    if (disk_is_full) throw DiskError("full");
    MemoryStorage::commit(entries);
    clock += commit_time;
    log_.push_back("commit " + std::to_string(entries.size()));
  }

  void send(Letter letter) override {
    log_.emplace_back(std::holds_alternative<Start>(letter.message) ? "start" : "send");
  }

  Clocks now() override { return {clock, clock}; }
  void flush_by(Clocks time) override { deadline = time; }

  void start_task(BackgroundTask /*task*/, std::uint64_t incarnation) override {
    task_incarnations.push_back(incarnation);
  }

  void on_message_error(Address /*from*/, const std::exception& error) override {
    log_.emplace_back(error.what());
  }

  void on_disk_error(const DiskError& /*error*/) override { log_.emplace_back("disk error"); }

  std::vector<std::string> log_;
};

TEST_F(Hosting, CommitsABatchOnceAndOnlyThenSends) {
  receive(store_and_send);
  receive(store_and_send);
  EXPECT_THAT(take_log(), IsEmpty());
  host.flush();
  EXPECT_THAT(take_log(), ElementsAre("commit 2", "send", "send"));
}

TEST_F(Hosting, ALazyChangeWaitsForASecondOrForTheNextCommit) {
  const auto store_lazily_and_send = [](Turn& turn) {
    turn.store_lazily(CancelledOrder{1});
    turn.send(Address::desk(), Up());
  };
  receive(store_lazily_and_send);
  flush_after(kMillisecond * 999);
  EXPECT_THAT(take_log(), ElementsAre("send"));
  flush_after(kMillisecond);
  EXPECT_THAT(take_log(), ElementsAre("commit 1"));

  receive(store_lazily_and_send);
  host.flush();
  receive(store_and_send);
  host.flush();
  EXPECT_THAT(take_log(), ElementsAre("send", "commit 2", "send"));
}

TEST_F(Hosting, AFailedCommitSendsNothingAndTheAgentRestartsFromItsJournal) {
  receive([](Turn& turn) { turn.store(CancelledOrder{1}); });
  host.flush();
  disk_is_full = true;
  receive(store_and_send);
  host.flush();
  EXPECT_THAT(take_log(), ElementsAre("commit 1", "disk error"));
  EXPECT_EQ(deadline.link, clock + HostedAgent::kRestartDelay);

  flush_after(HostedAgent::kRestartDelay);
  EXPECT_THAT(take_log(), ElementsAre("disk error"));
  disk_is_full = false;
  host.flush();
  EXPECT_FALSE(host.is_running());

  receive(store_and_send);  // It is dropped.
  flush_after(HostedAgent::kRestartDelay);
  EXPECT_TRUE(host.is_running());
  EXPECT_THAT(take_log(), ElementsAre("commit 0"));
  EXPECT_THAT(agent.recalled, ElementsAre(1));
}

TEST_F(Hosting, AMessageThatMakesTheAgentThrowLosesItsWholeBatch) {
  receive(store_and_send);
  receive([](Turn& /*turn*/) { throw std::runtime_error("bad message"); });
  flush_after(HostedAgent::kRestartDelay);
  EXPECT_THAT(take_log(), ElementsAre("bad message"));
  EXPECT_TRUE(host.is_running());
  EXPECT_THAT(agent.recalled, IsEmpty());
}

TEST_F(Hosting, DropsOnlyTheStartAfterACommitThatTookTooLong) {
  const auto start = [](Turn& turn) {
    turn.send(Address::controller_of(MachineId(0)), Start());
    store_and_send(turn);
  };
  for (const auto& [length, expected] :
       {std::pair(kSecond, 1), std::pair(kSecond + Duration(1), 0), std::pair(Duration(), 1)}) {
    commit_time = length;
    receive(start);
    host.flush();
    const std::vector<std::string> log = take_log();
    EXPECT_EQ(std::ranges::count(log, "start"), expected) << length.micros();
    EXPECT_EQ(log.back(), "send");
  }
}

TEST_F(Hosting, AFailedCheckInAMessageStopsTheAgentForGood) {
  receive(store_and_send);
  receive(violate_an_invariant);
  expect_to_stay_stopped();
}

TEST_F(Hosting, AFailedCheckInAnAlarmStopsTheAgentForGood) {
  receive([](Turn& turn) { turn.wake_at(Time(kSecond), {}); });
  host.flush();
  EXPECT_EQ(deadline.shop, Time(kSecond));
  agent.act = violate_an_invariant;
  expect_to_stay_stopped();
}

TEST_F(Hosting, DropsTheResultOfATaskFromAnEarlierIncarnation) {
  const auto start_a_task = [](Turn& turn) {
    turn.delegate({.calculate = [] { return Projected(); }});
  };
  receive(start_a_task);
  host.flush();
  receive([](Turn& /*turn*/) { throw std::runtime_error("crash"); });
  flush_after(HostedAgent::kRestartDelay);
  receive(start_a_task);
  host.flush();

  int results = 0;
  agent.act = [&](Turn& /*turn*/) { ++results; };
  Message result = Projected();
  host.receive_result(task_incarnations.at(0), result);
  EXPECT_EQ(results, 0);
  host.receive_result(task_incarnations.at(1), result);
  EXPECT_EQ(results, 1);
}

Time millisecond(int count) {
  return Time(kMillisecond * count);
}

TEST(StartGuard, AllowsAStartOnlySoonAfterTheProcessWasSeenRunning) {
  StartGuard guard(kLiveTiming, millisecond(0));
  EXPECT_TRUE(guard.allows_start(millisecond(1000)));
  EXPECT_FALSE(guard.allows_start(millisecond(1001)));
  guard.note_running(millisecond(1000));
  EXPECT_TRUE(guard.allows_start(millisecond(1001)));
}

TEST(StartGuard, StaysClosedAfterAPauseWhileOldMessagesAreRead) {
  StartGuard guard(kLiveTiming, millisecond(0));
  guard.note_running(millisecond(5000));
  guard.note_running(millisecond(5050));
  EXPECT_FALSE(guard.allows_start(millisecond(5099)));
  EXPECT_TRUE(guard.allows_start(millisecond(5100)));
}

}  // namespace
}  // namespace takt
