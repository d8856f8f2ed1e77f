#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "agents/clock_mapping.h"
#include "agents/incarnation.h"
#include "chaos/sim_disk.h"
#include "chaos/sim_network.h"

namespace takt {

/// A simulated process for one party, which can be paused, killed and started again.
class SimProcess {
 public:
  /// Where, in a turn that must be synced, the process dies.
  enum class CrashPoint : std::uint8_t { before_commit, after_commit, while_sending };

  /// All must outlive it.
  struct World {
    Timeline* timeline;
    SimNetwork* network;
    std::int64_t* lost_writes;
    std::function<void()> on_sync;
  };
  /// Each life is a new agent, which lasts until the next is made.
  using NewLife = std::function<Agent&()>;

  SimProcess(Address self, World world, SimDisk& disk, Random random, NewLife new_life)
      : self_(self),
        world_(std::move(world)),
        disk_(&disk),
        random_(random),
        new_life_(std::move(new_life)) {}

  /// It crashes first, if it is still up.
  void start(const ClockMapping& clock_mapping);
  void crash();
  void crash_point(CrashPoint crash_point) { crash_point_ = crash_point; }
  /// Letters wait, as in the kernel's buffers.
  void pause() { paused_ = true; }
  void resume();

  void receive(Letter& letter);

  bool is_working() const { return life_ && !paused_; }
  bool is_untroubled() const { return is_working() && !crash_point_; }

 private:
  static constexpr Duration kLongestTask = kSecond / 2;

  Clocks clocks() const { return clock_mapping_.at(world_.timeline->now()); }
  void settle();
  /// The shop moves on meanwhile.
  void take_on(BackgroundTask task);
  void set_alarm();

  Address self_;
  World world_;
  SimDisk* disk_;
  Random random_;
  NewLife new_life_;
  ClockMapping clock_mapping_;
  std::optional<Incarnation> life_;
  std::optional<CrashPoint> crash_point_;
  bool paused_ = false;
  std::vector<Letter> unread_;
  std::uint64_t lives_ = 0;
  Time alarm_ = kNever;
};

}  // namespace takt
