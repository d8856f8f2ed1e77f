#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "agents/hosted_agent.h"
#include "agents/pace.h"
#include "chaos/sim_disk.h"
#include "chaos/sim_network.h"

namespace takt {

/// A simulated process for one party, which can be paused, killed and started again.
class Berth {
 public:
  /// Where, in a turn that must be synced, the process dies.
  enum class Doom : std::uint8_t { before_commit, after_commit, while_sending };

  /// All must outlive it.
  struct World {
    Timeline* timeline;
    RoughNetwork* network;
    std::int64_t* lost_writes;
    std::function<void()> on_sync;
  };
  /// Each life is a new agent, which lasts until the next is made.
  using NewLife = std::function<Agent&()>;

  Berth(Address self, World world, Disk& disk, Random random, NewLife new_life)
      : self_(self),
        world_(std::move(world)),
        disk_(&disk),
        random_(random),
        new_life_(std::move(new_life)) {}

  /// It crashes first, if it is still up.
  void start(const Pace& pace);
  void crash();
  void doom(Doom doom) { doom_ = doom; }
  /// Letters wait, as in the kernel's buffers.
  void pause() { paused_ = true; }
  void resume();

  void hear(Letter& letter);

  bool is_working() const { return life_ && !paused_; }
  bool is_untroubled() const { return is_working() && !doom_; }

 private:
  static constexpr Duration kLongestChore = kSecond / 2;

  Clocks clocks() const { return pace_.at(world_.timeline->now()); }
  void settle();
  /// The shop moves on meanwhile.
  void take_on(Chore chore);
  void set_alarm();

  Address self_;
  World world_;
  Disk* disk_;
  Random random_;
  NewLife new_life_;
  Pace pace_;
  std::optional<HostedAgent> life_;
  std::optional<Doom> doom_;
  bool paused_ = false;
  std::vector<Letter> unread_;
  std::uint64_t lives_ = 0;
  Time alarm_ = kNever;
};

}  // namespace takt
