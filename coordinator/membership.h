#pragma once

#include <map>
#include <memory>
#include <vector>

#include "agents/agent.h"
#include "agents/settings.h"

namespace takt {

/// What the coordinator knows of every agent: who is heard, and who is fenced.
class Membership {
 public:
  explicit Membership(std::shared_ptr<const Directory> directory)
      : directory_(std::move(directory)) {
    on_contact({Address::coordinator(), Contact::Change::restarted, 1});
  }

  void recall(const Fencing& fencing) { fences_[fencing.machine] = fencing; }
  void on_contact(const Contact& contact);
  void on_beat(Address from, const Beat& beat) { entries_[from].beat = beat; }
  void on_fenced(const Fenced& fenced, Turn& turn);

  /// Starts a fence, unless the machine has left `epoch` or its last fence is still under way.
  void fence(MachineId machine, std::uint32_t epoch, Turn& turn);

  /// As `ShopStatus::agents`.
  std::vector<AgentEntry> list_agents() const;

 private:
  std::shared_ptr<const Directory> directory_;
  std::map<Address, AgentEntry> entries_;
  std::map<MachineId, Fencing> fences_;
};

}  // namespace takt
