#include "coordinator/membership.h"

namespace takt {

void Membership::on_contact(const Contact& contact) {
  AgentEntry& entry = entries_[contact.peer];
  entry.heard = contact.change != Contact::Change::silent;
  if (entry.heard) entry.boot = contact.boot;
  entry.fenced = entry.fenced && !entry.heard;
}

void Membership::on_beat(Address from, const Beat& beat) {
  entries_[from].beat = beat;
  if (beat.takes_changes) {
    outdated_.erase(from);
  } else {
    outdated_.insert(from);
  }
}

MachineUse Membership::use_of(MachineId machine) const {
  const auto entry = entries_.find(Address::of(machine));
  return entry != entries_.end() && entry->second.use.version > 0 ? entry->second.use
                                                                  : MachineUse{machine};
}

void Membership::change_use(MachineUse& use, Turn& turn) {
  ++use.version;
  recall(use);
  turn.store(use);
  turn.send(Address::of(use.machine), use);
}

void Membership::on_fenced(const Fenced& fenced, Turn& turn) {
  const auto fence = fences_.find(fenced.machine);
  if (fence == fences_.end() || fence->second.awaited == 0) return;
  --fence->second.awaited;
  fence->second.reissued += fenced.reissued;
  turn.store(fence->second);
}

bool Membership::fence(MachineId machine, std::uint32_t epoch, Turn& turn) {
  Fencing& fencing = fences_.try_emplace(machine, Fencing{machine}).first->second;
  if (fencing.epoch != epoch || fencing.awaited > 0) return false;

  // Under earlier settings the machine may have served any stage, so each may have copies of its
  // jobs. Each waits for the coordinator and for every other stage.
  Fence fence{machine, epoch + 1, static_cast<std::uint32_t>(directory_->stages.size())};
  for (const Directory::StageMachines& stage : directory_->stages)
    fence.keepers.push_back(stage.id);
  fencing = {machine, fence.epoch, static_cast<std::uint32_t>(fence.keepers.size())};
  turn.store(fencing);
  AgentEntry& entry = entries_[Address::of(machine)];
  entry.beat = {};
  entry.fenced = true;
  turn.send(turn.self(), fence);  // The coordinator's own custodian forwards it to the stages.
  return true;
}

std::vector<AgentEntry> Membership::list_agents() const {
  std::vector<Address> addresses = directory_->agents();
  addresses.insert(addresses.begin(), Address::coordinator());
  std::vector<AgentEntry> all;
  for (const Address address : addresses) {
    const auto known = entries_.find(address);
    AgentEntry& entry = all.emplace_back(known == entries_.end() ? AgentEntry() : known->second);
    entry.address = address;
    const auto fence = fences_.find(address.machine());
    if (address.role() != Address::Role::machine || fence == fences_.end()) continue;
    entry.epoch = fence->second.epoch;
    entry.fencing = fence->second.awaited > 0;
    entry.reissued = fence->second.reissued;
  }
  return all;
}

}  // namespace takt
