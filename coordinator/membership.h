#pragma once

#include <map>
#include <memory>
#include <set>
#include <vector>

#include "agents/agent.h"
#include "agents/settings.h"

namespace takt {

/// The coordinator's view of all agents: which are reachable, their last heartbeats, and the epoch
/// and the use of each machine. It also starts fences and tracks their progress. Only the fences
/// and the uses are stored in the journal.
class Membership {
 public:
  /// `directory` must not be null.
  explicit Membership(std::shared_ptr<const Directory> directory)
      : directory_(std::move(directory)) {
    on_contact({Address::coordinator(), Contact::Change::restarted, 1});
  }

  void recall(const Fencing& fencing) { fences_[fencing.machine] = fencing; }
  void recall(const MachineUse& use) { entries_[Address::of(use.machine)].use = use; }
  void on_contact(const Contact& contact);
  void on_beat(Address from, const Beat& beat);
  /// Counts one stage's report that it has completed the fence.
  void on_fenced(const Fenced& fenced, Turn& turn);

  /// Starts a fence, which raises the machine's epoch by one. It does nothing if `epoch` is not the
  /// current epoch or if a fence is still in progress, so a request is safe to repeat. It
  /// returns whether it has started one.
  bool fence(MachineId machine, std::uint32_t epoch, Turn& turn);

  /// The machine's use, whose version is 0 if it was never changed.
  MachineUse use_of(MachineId machine) const;
  /// Gives `use` the next version, stores it and sends it to its machine.
  void change_use(MachineUse& use, Turn& turn);

  /// The agents whose last heartbeat showed that they do not take changes.
  const std::set<Address>& outdated() const { return outdated_; }

  /// Returns the entries for `ShopStatus::agents`: the coordinator, the stages, and the machines.
  std::vector<AgentEntry> list_agents() const;

 private:
  std::shared_ptr<const Directory> directory_;
  std::map<Address, AgentEntry> entries_;
  std::map<MachineId, Fencing> fences_;
  std::set<Address> outdated_;
};

}  // namespace takt
