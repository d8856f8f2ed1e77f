#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "agents/clock_mapping.h"
#include "agents/hosted_agent.h"
#include "agents/lease/journal_lease.h"
#include "chaos/sim_disk.h"
#include "chaos/sim_network.h"
#include "chaos/sim_store.h"
#include "chaos/trial.h"

namespace takt {

/// A simulated process, which can be paused, killed and started again. It runs a `HostedAgent`, as
/// a deployed process does, and gives it a simulated disk, network and clock.
///
/// An exception from the agent leaves by the timeline's `step`, and so fails the trial.
class SimProcess final : Storage, MessageTransport, Runtime, SimStore::Connection::Client {
 public:
  /// What goes wrong at the next commit.
  enum class CrashPoint : std::uint8_t {
    before_commit,
    after_commit,
    while_sending,
  };
  static constexpr int kCrashPoints = 3;

  /// What all processes share. The objects that it points to must outlive them.
  struct Environment {
    Timeline* timeline;
    SimNetwork* network;
    LinkTiming timing;
    TrialResult* result;  ///< For the counts of lost writes and failed commits.
    const TrialOptions* options;
    /// It puts entries on the disk of an agent.
    std::function<void(Address, const std::vector<JournalEntry>&)> store;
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

  /// From its next start on, the process keeps its journal in `store`, under a `JournalLease`. The
  /// store must outlive it.
  void share_journal(SimStore& store, JournalLease::Settings lease);
  /// Null unless the journal is shared.
  SimStore::Connection* connection() { return connection_ ? &*connection_ : nullptr; }

  /// If the process is still up, it crashes first.
  void start(const ClockMapping& clock_mapping);
  /// Kills the process now. Whatever it has not committed is lost.
  void crash();
  /// Ends the process in good order, so that it gives up its lease if it can.
  void stop();
  /// Makes the next commit go wrong in the given way.
  void crash_at(CrashPoint point) { crash_point_ = point; }
  /// Makes the next commits report an error, until the process ends. Each may have reached the disk
  /// all the same. The process lives on, and the agent restarts itself. A count of 0 ends the
  /// fault.
  void fail_commits(int count) { failing_commits_ = count; }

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

  Address address() const { return self_; }
  bool is_up() const { return hosted_.has_value(); }
  /// Whether the agent is running and not paused.
  bool is_working() const { return hosted_ && hosted_->is_running() && !is_frozen(); }
  /// Whether it is working, and no fault is pending.
  bool is_healthy() const {
    return is_working() && !crash_point_ && failing_commits_ == 0 && !on_start_paused_;
  }

 private:
  static constexpr Duration kLongestTask = kSecond / 2;

  /// Something that has arrived, which the process reads by calling it.
  using Input = std::function<void()>;

  bool is_frozen() const { return paused_ || blocked_until_ > environment_.timeline->now(); }
  void read_unread();
  void flush();

  void write_under_faults(const std::vector<JournalEntry>& entries,
                          const std::function<void()>& store) override;
  void block_for(Duration wait) override;
  std::vector<Fact> load() override { return disk_->all_facts(); }
  ArchiveReader* archive() override { return &disk_->archive(); }
  void commit(const std::vector<JournalEntry>& entries) override;
  void send(Letter letter) override;
  Clocks now() override {
    return clock_mapping_.at(std::max(environment_.timeline->now(), blocked_until_));
  }
  void flush_by(Clocks deadline) override;
  void start_task(BackgroundTask task, std::uint64_t incarnation) override;
  void on_message_error(Address from, const std::exception& error) override;
  void on_disk_error(const DiskError& /*error*/) override {}

  Address self_;
  Environment environment_;
  SimDisk* disk_;
  Random random_;
  HostedAgent::MakeAgent make_agent_;

  std::optional<SimStore::Connection> connection_;
  std::unique_ptr<SharedJournal> planted_journal_;
  JournalLease::Settings lease_settings_;

  ClockMapping clock_mapping_;
  std::optional<JournalLease> lease_;
  std::optional<HostedAgent> hosted_;  ///< None while the process is dead.
  std::uint64_t starts_ = 0;
  std::optional<CrashPoint> crash_point_;
  int failing_commits_ = 0;
  std::function<void()> on_start_paused_;
  bool paused_ = false;
  /// The process waits for its database until then. Its own clock is already there.
  Time blocked_until_;
  std::vector<Input> unread_;
  Time alarm_ = kNever;

  // These two describe the flush that is under way.
  bool has_committed_ = false;
  bool has_died_ = false;  ///< What the agent does from here on has no effect.
};

}  // namespace takt
