#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "agents/clock_mapping.h"
#include "agents/hosted_agent.h"
#include "chaos/sim_disk.h"
#include "chaos/sim_network.h"

namespace takt {

/// A simulated process, which can be paused, killed and started again. It runs a `HostedAgent`, as
/// a deployed process does, and gives it a simulated disk, network and clock.
///
/// An exception from the agent leaves by the timeline's `step`, and so fails the trial.
class SimProcess final : Storage, MessageTransport, Runtime {
 public:
  /// What goes wrong at the next commit.
  enum class CrashPoint : std::uint8_t {
    before_commit,
    after_commit,
    while_sending,
    failing_disk,  ///< The process lives, but every commit fails until `repair_disk`.
  };
  static constexpr int kCrashPoints = 4;

  /// What all processes share. The objects that it points to must outlive them.
  struct Environment {
    Timeline* timeline;
    SimNetwork* network;
    LinkTiming timing;
    std::int64_t* lost_writes;  ///< It counts the changes that a crash found uncommitted.
    /// It is called just before entries reach the disk of an agent.
    std::function<void(Address, const std::vector<JournalEntry>&)> on_write;
    std::function<void()> on_commit;
  };

  /// The disk must outlive it.
  SimProcess(Address self, Environment environment, SimDisk& disk, Random random,
             HostedAgent::MakeAgent make_agent)
      : self_(self),
        environment_(std::move(environment)),
        disk_(&disk),
        random_(random),
        make_agent_(std::move(make_agent)) {}
  SimProcess(const SimProcess&) = delete;
  SimProcess& operator=(const SimProcess&) = delete;
  ~SimProcess() override = default;

  /// If the process is still up, it crashes first.
  void start(const ClockMapping& clock_mapping);
  /// Kills the process now. Whatever it has not committed is lost.
  void crash();
  /// Makes the next commit go wrong in the given way.
  void crash_at(CrashPoint point) { crash_point_ = point; }
  /// Returns false unless the process lives and its disk was failing. The agent then restarts
  /// itself.
  bool repair_disk();

  /// Freezes the process until `resume`. Messages for it wait, as they would in the kernel's
  /// buffers.
  void pause() { paused_ = true; }
  /// Pauses when the agent next commands its machine to start, just before the flush that would
  /// send that. It then calls `on_paused`. A null function or a crash cancels the request.
  void pause_before_start(std::function<void()> on_paused) {
    on_start_paused_ = std::move(on_paused);
  }
  void resume();

  /// Delivers a message, and may move from it. A dead process drops it.
  void receive(Letter& letter);

  /// The journal as it would be if the changes that wait for a lazy commit were committed now.
  SimDisk disk_with_pending_changes() const;

  /// The time on its own shop clock, which may be wrong.
  Time shop_time() const { return clock_mapping_.at(environment_.timeline->now()).shop; }

  /// Whether the agent is running and not paused.
  bool is_working() const { return hosted_ && hosted_->is_running() && !paused_; }
  /// Whether it is working, and no crash or pause is pending.
  bool is_healthy() const { return is_working() && !crash_point_ && !on_start_paused_; }

 private:
  static constexpr Duration kLongestTask = kSecond / 2;

  /// Something that has arrived, which the process reads by calling it.
  using Input = std::function<void()>;

  void flush();

  std::vector<Fact> load() override;
  ArchiveReader* archive() override { return &disk_->archive(); }
  void commit(const std::vector<JournalEntry>& entries) override;
  void send(Letter letter) override;
  Clocks now() override { return clock_mapping_.at(environment_.timeline->now()); }
  void flush_by(Clocks deadline) override;
  void start_task(BackgroundTask task, std::uint64_t incarnation) override;
  void on_message_error(Address from, const std::exception& error) override;
  void on_disk_error(const DiskError& /*error*/) override {}

  Address self_;
  Environment environment_;
  SimDisk* disk_;
  Random random_;
  HostedAgent::MakeAgent make_agent_;

  ClockMapping clock_mapping_;
  std::optional<HostedAgent> hosted_;  ///< None while the process is dead.
  std::uint64_t starts_ = 0;
  std::optional<CrashPoint> crash_point_;
  std::function<void()> on_start_paused_;
  bool paused_ = false;
  std::vector<Input> unread_;
  Time alarm_ = kNever;

  // These two describe the flush that is under way.
  bool has_committed_ = false;
  bool has_died_ = false;  ///< What the agent does from here on has no effect.
};

}  // namespace takt
