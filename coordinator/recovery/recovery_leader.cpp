#include "coordinator/recovery/recovery_leader.h"

#include <algorithm>
#include <utility>

#include "coordinator/recovery/rebuild.h"

namespace takt {

RecoveryLeader::RecoveryLeader(const CoordinatorSettings& settings,
                               std::unique_ptr<Custodian> custodian)
    : JournalGuard(Address::coordinator(), settings.rules.link.value(),
                   settings.directory->agents(), std::move(custodian)),
      directory_(settings.directory),
      seed_(settings.rules.seed),
      settings_version_(settings.rules.settings_version) {}

void RecoveryLeader::recall(const Fact& fact) {
  if (const auto* recovery = std::get_if<Recovery>(&fact)) recovery_ = *recovery;
  JournalGuard::recall(fact);
}

void RecoveryLeader::handle(Address from, Message& message, Turn& turn) {
  if (is_restarting()) return;
  std::vector<Letter> letters;
  Turn diverted = turn.diverted(letters);
  dispatch(from, message, diverted);
  for (Letter& letter : letters) {
    if (auto* reply = std::get_if<Reply>(&letter.message);
        reply != nullptr && reply->answer->status) {
      auto answer = std::make_shared<Answer>(*reply->answer);
      annotate(answer->status.value(), turn.link_now());
      reply->answer = std::move(answer);
    }
    turn.send(letter.to, std::move(letter.message));
  }
}

void RecoveryLeader::dispatch(Address from, Message& message, Turn& turn) {
  if (!from.is_agent() || from == turn.self()) {
    const auto* request = std::get_if<Request>(&message);
    if (request == nullptr || from != Address::desk() || !on_request(*request, turn))
      JournalGuard::handle(from, message, turn);
    return;
  }
  peers_[from].last_heard = turn.link_now();
  const auto* status = std::get_if<JournalStatus>(&message);
  if (std::holds_alternative<Packet>(message)) {
    on_packet(from, message, turn);
  } else if (status != nullptr && (status->fault || status->surveyed > 0)) {
    on_idle_agent(from, *status, turn);
  } else if (const auto* inventory = std::get_if<Inventory>(&message)) {
    on_inventory(from, *inventory, turn);
  } else {
    JournalGuard::handle(from, message, turn);
  }
}

void RecoveryLeader::on_packet(Address from, Message& message, Turn& turn) {
  const Packet& packet = std::get<Packet>(message);
  const JournalHeader header = packet.journals;
  Peer& sender = peers_[from];
  sender.generation = std::max(sender.generation, header.generation);
  sender.is_outdated = !header.position;
  if (!is_serving()) {
    if (const auto* beat = packet.contents ? std::get_if<Beat>(&packet.contents->message) : nullptr)
      sender.beat = *beat;
    return;
  }
  JournalGuard::handle(from, message, turn);
  const JournalPosition seen = seen_of(from);
  if (header.generation < state().generation) {
    if (!seen) turn.send(from, resume_for(from));
  } else if (seen && seen == header.position) {
    sender.last_trusted = turn.link_now();
    sender.last_faulty = kNever;
  }
}

void RecoveryLeader::on_idle_agent(Address from, const JournalStatus& status, Turn& turn) {
  Peer& sender = peers_[from];
  sender.generation = std::max({sender.generation, status.header.generation, status.surveyed});
  sender.is_outdated = false;
  std::optional<JournalFault> fault = status.fault;
  if (is_suspended()) {
    if (!collections_.contains(from)) ask_for_facts(from, turn);
  } else if (is_serving()) {
    if (sender.generation > state().generation) {
      declare_stale(from, 0, turn);
      return;
    }
    // It may have been sent before the agent was recovered.
    if (sender.last_trusted != kNever &&
        turn.link_now() - sender.last_trusted < timing().silence / 2)
      return;
    const bool was_seen = static_cast<bool>(seen_of(from));
    if (!was_seen && status.header.generation < state().generation) {
      const Resume resume = resume_for(from);
      turn.send(from, resume);
      if (!resume.keeps_jobs || !fault) return;
    }
    // A machine rejoins by itself after a fence.
    if (!was_seen && status.epoch < epoch_of(from) &&
        status.header.generation == state().generation)
      return;
    // With no fault, it is a copy from the time of an earlier recovery.
    if (!fault) fault = JournalFault{.witness = turn.self()};
  }
  if (!fault) return;
  sender.fault = std::move(*fault);
  sender.last_faulty = turn.link_now();
}

Resume RecoveryLeader::resume_for(Address agent) const {
  Resume resume{state().generation};
  const auto member = std::ranges::find(recovery_.members, agent, &Recovery::Member::agent);
  if (member != recovery_.members.end()) {
    resume.keeps_jobs = member->keeps_jobs && member->epoch == epoch_of(agent);
    resume.preamble = member->preamble;
  }
  for (const auto& [name, machine] : directory_->machines) {
    const Address address = Address::of(machine);
    if (address == agent) {
      resume.epochs.push_back({machine, epoch_of(address)});
    } else if (agent.role() == Address::Role::stage) {
      // A later fence is in the stage's messages, and it must find the old epoch.
      const auto then = std::ranges::find(recovery_.members, address, &Recovery::Member::agent);
      if (then != recovery_.members.end() && then->epoch > 0)
        resume.epochs.push_back({machine, then->epoch});
    }
  }
  return resume;
}

void RecoveryLeader::on_idle_heartbeat(Turn& turn) {
  if (!is_suspended()) return;
  if (!std::exchange(has_surveyed_, true)) renumber_suspension(next_generation(turn.now()), turn);
  for (const Address agent : directory_->agents()) ask_for_facts(agent, turn);
  finish_if_ready(turn);
}

void RecoveryLeader::ask_for_facts(Address agent, Turn& turn) {
  if (journals_.contains(agent)) return;
  const auto collection = collections_.find(agent);
  turn.send(agent, Survey{state().surveyed,
                          collection != collections_.end() ? collection->second.facts.size() : 0});
}

void RecoveryLeader::on_inventory(Address from, const Inventory& inventory, Turn& turn) {
  if (!is_suspended() || inventory.generation < state().surveyed || journals_.contains(from))
    return;
  if (inventory.generation > state().surveyed) {
    peers_[from].generation = std::max(peers_[from].generation, inventory.generation);
    suspend(next_generation(turn.now()), turn);
    return;
  }
  if (inventory.run == 0) return;  // It is the late refusal of an earlier survey.
  Collection& collection = collections_[from];
  if (collection.run != inventory.run) collection = {inventory.run};
  if (inventory.first != collection.facts.size()) return;
  std::ranges::copy(inventory.page->facts, std::back_inserter(collection.facts));
  if (collection.facts.size() < inventory.total) {
    ask_for_facts(from, turn);
    return;
  }
  journals_[from] = std::move(collection.facts);
  finish_if_ready(turn);
}

std::vector<Address> RecoveryLeader::awaited() const {
  std::vector<Address> agents = directory_->agents();
  std::erase_if(agents, [&](Address agent) {
    return journals_.contains(agent) ||
           (agent.role() == Address::Role::machine &&
            std::ranges::count(recovery_.without, agent.machine()) > 0);
  });
  return agents;
}

void RecoveryLeader::finish_if_ready(Turn& turn) {
  if (!awaited().empty() || !turn.has_journal()) return;
  suspended_since_ = std::min(suspended_since_, turn.link_now());
  journals_.try_emplace(turn.self(), facts());
  const FloorSurvey survey(*directory_, journals_);
  if (survey.must_wait_for_leases() && turn.link_now() - suspended_since_ < timing().fence_wait())
    return;
  rebuild_shop(*directory_, seed_, journals_, survey, turn);
  restart(turn);
}

/// It follows the clock, so that a coordinator that has lost its journal does not use a number
/// again that only a silent agent knows.
std::uint64_t RecoveryLeader::next_generation(Time now) const {
  std::uint64_t highest = state().surveyed;
  for (const auto& [agent, known] : peers_) highest = std::max(highest, known.generation);
  return std::max(highest + 1, static_cast<std::uint64_t>(std::max(now, Time()).micros()));
}

const RecoveryLeader::Peer& RecoveryLeader::peer(Address agent) const {
  static const Peer unknown;
  const auto found = peers_.find(agent);
  return found != peers_.end() ? found->second : unknown;
}

std::optional<JournalFault> RecoveryLeader::fault_of(Address agent, Time link_now) const {
  if (agent == Address::coordinator()) return fault();
  const Peer& known = peer(agent);
  return is_recent(known.last_faulty, link_now) ? std::optional(known.fault) : std::nullopt;
}

}  // namespace takt
