#pragma once

#include <map>
#include <memory>
#include <vector>

#include "agents/agent.h"
#include "agents/settings.h"

namespace takt {

/// The coordinator's view of all agents: which are reachable, their last heartbeats, and the epoch
/// of each machine. It also starts fences and tracks their progress. Only the fences are stored in
/// the journal.
class Membership {
 public:
  /// `directory` must not be null.
  explicit Membership(std::shared_ptr<const Directory> directory)
      : directory_(std::move(directory)) {
    on_contact({Address::coordinator(), Contact::Change::restarted, 1});
  }

  void recall(const Fencing& fencing) { fences_[fencing.machine] = fencing; }
  void on_contact(const Contact& contact);
  void on_beat(Address from, const Beat& beat) { entries_[from].beat = beat; }
  /// Counts one stage's report that it has completed the fence.
  void on_fenced(const Fenced& fenced, Turn& turn);

  /// Starts a fence, which raises the machine's epoch by one. It does nothing if `epoch` is not the
  /// current epoch or if a fence is still in progress, so a request is safe to repeat.
  void fence(MachineId machine, std::uint32_t epoch, Turn& turn);

  /// Returns the entries for `ShopStatus::agents`: the coordinator, the stages, and the machines.
  std::vector<AgentEntry> list_agents() const;

 private:
  std::shared_ptr<const Directory> directory_;
  std::map<Address, AgentEntry> entries_;
  std::map<MachineId, Fencing> fences_;
};

}  // namespace takt
