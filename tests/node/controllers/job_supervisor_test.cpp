#include "node/controllers/job_supervisor.h"

#include <gmock/gmock.h>

#include "agents/host_services.h"

namespace takt {
namespace {

using testing::HasSubstr;

constexpr DeviceTiming kTiming{kSecond * 2, kSecond * 6, false, kSecond * 60};

/// It is both the host and the device, and the test sets what the device reports.
class Supervised : public testing::Test, public JobSupervisor::Host, public Device {
 protected:
  void report(Reading reading) {
    device.reading = reading;
    wait(kMillisecond * 50);
  }
  void start(Duration time = kMinute) {
    supervisor.on_start({.sequence = ++sequence, .time = time}, {}, now);
  }
  /// Starts a job that the device echoes in `state`.
  void start_echoed(PackMl state) {
    const Reading before = device.reading.value();
    start();
    device.progress = CommandProgress::settled;
    report({commands.back().id, before.done, before.failed, state});
  }
  void wait(Duration length, bool confirms = false) {
    for (const Time end = now + length; now < end;) {
      now += kMillisecond * 50;
      supervisor.on_query({.confirmed = confirms ? sequence : 0}, now);
    }
  }

  void store(const Handshake& /*handshake*/, const StartWatch& /*watch*/) override {
    if (disk_is_full) throw DiskError("the disk is full");
  }
  void send_to_agent(Message message) override {
    if (const auto* done = std::get_if<Done>(&message)) {
      failures.push_back(done->failed);
      last_phase = done->work ? std::optional(done->work->phase) : std::nullopt;
    }
    if (const auto* state = std::get_if<State>(&message)) condition = state->condition;
    if (const auto* sent = std::get_if<DeviceProblem>(&message)) problem = sent->description;
  }
  void log(const std::string& /*text*/) override {}

  DeviceStatus status() override { return device; }
  void command(const Command& sent) override {
    commands.push_back(sent);
    device.progress = CommandProgress::waiting;
  }
  void withdraw() override {
    if (device.progress == CommandProgress::waiting) device.progress = CommandProgress::dropped;
  }

  DeviceStatus device{Reading{0, 0, 0, PackMl::idle}};
  JobSupervisor supervisor{*this, *this, kTiming, kSecond};
  Time now;
  std::uint64_t sequence = 0;
  bool disk_is_full = false;

  std::vector<Command> commands;
  std::vector<bool> failures;  ///< One for each `Done`.
  std::optional<WorkReport::Phase> last_phase;
  Condition condition = Condition::up;
  std::string problem;
};

const std::vector kFailed{true};
const std::vector kSucceeded{false};

TEST_F(Supervised, SendsNoCommandToADeviceThatIsNotReady) {
  for (const Reading reading :
       {Reading{9, 9, 0, PackMl::resetting}, Reading{12, 9, 0, PackMl::idle}}) {
    report(reading);
    supervisor.on_start({.sequence = 1}, {}, now);
  }
  EXPECT_TRUE(commands.empty());
  wait(kTiming.ready_timeout + kSecond);
  EXPECT_EQ(condition, Condition::broken);
  EXPECT_THAT(problem, HasSubstr("is not ready for one: started 12"));
}

TEST_F(Supervised, GivesAJobUpOnlyOnceItsConnectionIsClosed) {
  start();
  device.progress = CommandProgress::in_transit;
  wait(kMinute);
  EXPECT_TRUE(failures.empty());
  device.progress = CommandProgress::settled;
  wait(kSecond);
  EXPECT_EQ(failures, kFailed);
  EXPECT_FALSE(last_phase);  // It may have begun.
}

TEST_F(Supervised, IssuesAnUnsentCommandAgainOnlyWhileTheAgentConfirmsIt) {
  start();
  wait(kSecond * 3);
  device.progress = CommandProgress::dropped;
  wait(kMinute);
  EXPECT_EQ(commands.size(), 1);
  for (int issue = 0; issue < JobSupervisor::kMaxIssues; ++issue) {
    device.progress = CommandProgress::dropped;
    wait(kSecond, true);
  }
  EXPECT_EQ(commands.size(), JobSupervisor::kMaxIssues);
  EXPECT_EQ(failures, kFailed);
  EXPECT_EQ(last_phase, WorkReport::Phase::shown);
}

TEST_F(Supervised, DropsAWithdrawnCommandAndIgnoresAWithdrawnStart) {
  start();
  supervisor.on_query({.withdrawn = 1}, now);
  EXPECT_EQ(failures, kFailed);
  supervisor.on_query({.withdrawn = 2}, now);
  start();
  EXPECT_EQ(commands.size(), 1);
}

TEST_F(Supervised, RecallsOnlyAStartThatItHasNotAccepted) {
  supervisor.on_query({.recalled = 1}, now);
  EXPECT_EQ(last_phase, WorkReport::Phase::recalled);
  start();
  EXPECT_TRUE(commands.empty());
  start();
  supervisor.on_query({.recalled = 2}, now);
  EXPECT_EQ(commands.size(), 1);
  EXPECT_EQ(failures, kFailed);
}

TEST_F(Supervised, LetsAWithdrawnJobThatRunsFinish) {
  start_echoed(PackMl::execute);
  supervisor.on_query({.withdrawn = 1}, now);
  report({1, 1, 0, PackMl::idle});
  EXPECT_EQ(failures, kSucceeded);
}

TEST_F(Supervised, GivesUpAnEchoWithoutWorkAndHoldsTheQueueUntilSomeoneActs) {
  report({0, 0, 0, PackMl::complete});
  start_echoed(PackMl::complete);
  wait(kTiming.start_timeout + kSecond);
  EXPECT_EQ(failures, kFailed);
  EXPECT_EQ(condition, Condition::broken);
  EXPECT_THAT(problem, HasSubstr("rests in state 17"));
  report({1, 0, 0, PackMl::idle});
  EXPECT_EQ(condition, Condition::up);
  start();
  EXPECT_EQ(commands.size(), 2);
}

TEST_F(Supervised, GivesUpAJobThatAStopHasEnded) {
  start_echoed(PackMl::execute);
  report({1, 0, 0, PackMl::held});
  report({1, 0, 0, PackMl::complete});
  wait(kMinute);
  EXPECT_TRUE(failures.empty());  // It may wait to be unloaded.
  report({1, 0, 0, PackMl::aborted});
  report({1, 0, 0, PackMl::idle});
  wait(kTiming.start_timeout + kSecond);
  EXPECT_EQ(failures, kFailed);
}

TEST_F(Supervised, LearnsThatADeviceAlwaysReportsIdle) {
  start_echoed(PackMl::idle);
  wait(kMinute);
  report({1, 1, 0, PackMl::idle});
  start_echoed(PackMl::idle);
  wait(kMinute * 10);
  EXPECT_EQ(failures, kSucceeded);
  EXPECT_EQ(problem, "");
}

TEST_F(Supervised, KnowsThatAFailedJobHasEndedAfterTheNextIsRefused) {
  start_echoed(PackMl::execute);
  report({1, 0, 1, PackMl::idle});
  start();
  report({1, 0, 2, PackMl::idle});
  start();
  EXPECT_EQ(commands.size(), 3);
}

TEST_F(Supervised, SendsNothingThatItCouldNotStoreAndSaysWhy) {
  disk_is_full = true;
  start();
  wait(kSecond);
  EXPECT_TRUE(commands.empty());
  EXPECT_THAT(problem, HasSubstr("the disk is full"));
  disk_is_full = false;
  wait(kSecond);
  EXPECT_EQ(problem, "");
}

TEST(StartWatch, IsStoredAsText) {
  const StartWatch watch{StartWatch::Reporting::idle_only,
                         7,
                         StartWatch::Phase::stalled,
                         PackMl::complete,
                         kMinute,
                         3};
  EXPECT_EQ(StartWatch::parse(watch.text()), watch);
  EXPECT_FALSE(StartWatch::parse("1 2 three"));
}

}  // namespace
}  // namespace takt
