#include "node/read_only_coordinator.h"

#include <utility>

#include "agents/incarnation.h"

namespace takt {

ReadOnlyCoordinator::ReadOnlyCoordinator(std::unique_ptr<Agent> agent, Storage& storage, Clocks now)
    : agent_(std::move(agent)), archive_(storage.archive()) {
  recall_all(storage.load(), *agent_);
  Message boot = Wake{Wake::Reason::boot};
  receive(Address::coordinator(), boot, now);
}

/// Alarms are dropped, so nothing is released. The custodian checks its timers at each message.
std::vector<Reply> ReadOnlyCoordinator::receive(Address from, Message& message, Clocks now) {
  if (auto* packet = std::get_if<Packet>(&message); packet != nullptr && packet->number != 0) {
    packet->number = 0;
    packet->contents = nullptr;
  }
  Effects effects{.archive = archive_};
  Turn turn(Address::coordinator(), now, effects);
  agent_->handle(from, message, turn);
  std::vector<Reply> replies;
  for (Letter& letter : effects.letters) {
    if (auto* reply = std::get_if<Reply>(&letter.message)) replies.push_back(std::move(*reply));
  }
  return replies;
}

}  // namespace takt
