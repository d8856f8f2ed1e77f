#include "chaos/journal_spoiler.h"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <utility>

#include "chaos/stored_links.h"

namespace takt {
namespace {

/// A new start of an agent waits this long for its neighbours, or half a silence if that is less.
constexpr Duration kWaitForNeighbours = kSecond;
constexpr int kChecksPerWait = 10;

void put(Fact fact, SimDisk& disk) {
  const FactKey key = key_of(fact);
  disk.commit({{key, std::move(fact)}});
}

JournalFault::Reason reason_for(Fault kind) {
  if (kind == Fault::lost_journal) return JournalFault::Reason::missing;
  return kind == Fault::damaged_journal ? JournalFault::Reason::damaged
                                        : JournalFault::Reason::restored;
}

const JournalHeader* header_in(const Message& message) {
  if (const auto* packet = std::get_if<Packet>(&message)) return &packet->journals;
  const auto* status = std::get_if<JournalStatus>(&message);
  return status != nullptr ? &status->header : nullptr;
}

}  // namespace

JournalSpoiler::JournalSpoiler(SimCluster& cluster, Random random, Restart restart)
    : cluster_(&cluster), random_(random), restart_(std::move(restart)) {
  cluster.watch_deliveries([this](const Letter& letter) { on_delivery(letter); });
}

std::vector<Address> JournalSpoiler::draw_victims() {
  const std::vector<Address>& agents = cluster_->agents();
  const auto role = static_cast<Address::Role>(random_.integer(0, 2));
  std::vector<Address> of_role = agents;
  std::erase_if(of_role, [&](Address agent) { return agent.role() != role; });
  const Address first = of_role[random_.integer(0, static_cast<int>(of_role.size()) - 1)];
  const double share = random_.chance(0.7) ? 0 : random_.fraction();
  std::vector<Address> victims = agents;
  std::erase_if(victims, [&](Address agent) { return !random_.chance(share) && agent != first; });
  return victims;
}

bool JournalSpoiler::may_spoil(const Backups& backups) const {
  // The order client may be about to fetch the final history.
  const SimDisk& book = cluster_->disks().at(Address::coordinator());
  const RecoveryAudit& audit = cluster_->recovery_audit();
  bool has_open_order = false;
  book.each<OrderState>(
      [&](const OrderState& state) { has_open_order = has_open_order || state.unfinished > 0; });
  if (cluster_->order_client().has_placed_all() && !has_open_order &&
      !audit.is_spoiled(Address::coordinator()))
    return false;
  // A fence is forgotten if all who know of it lose their journals.
  return !audit.has_unknown_fence() || std::ranges::any_of(cluster_->agents(), [&](Address agent) {
    return agent.role() != Address::Role::machine && !backups.contains(agent) &&
           !audit.is_spoiled(agent) && cluster_->is_deployed(agent);
  });
}

std::vector<Address> JournalSpoiler::spoil(Fault kind, const Backups& backups) {
  if (!may_spoil(backups)) return {};
  // The only peer that can disprove one of these may be about to lose its own journal.
  while (!unmarked_.empty()) mark_as_restored(unmarked_.begin()->first);

  const bool leaves_mark = kind == Fault::damaged_journal || random_.chance(0.4);
  std::vector<Address> victims;
  for (const auto& [agent, backup] : backups) {
    if (!cluster_->is_deployed(agent)) continue;
    SimDisk spoiled;
    if (kind == Fault::stale_journal) spoiled = backup;
    if (kind == Fault::damaged_journal) spoiled = damage(cluster_->disks().at(agent));
    std::vector<JournalPosition> proofs;
    if (!leaves_mark && !cluster_->recovery_audit().is_spoiled(agent))
      proofs = find_proofs(agent, spoiled, backups);
    cluster_->trace("the journal of " + agent.text(cluster_->names()) + " is spoiled, with " +
                    (proofs.empty() ? "a mark" : "no mark"));
    if (proofs.empty()) {
      put(JournalFault{reason_for(kind)}, spoiled);
    } else {
      unmarked_[agent] = {std::move(proofs), fenced_epoch(cluster_->disks(), agent)};
      watch(agent);
    }
    cluster_->replace_disk(agent, std::move(spoiled));
    victims.push_back(agent);
  }
  return victims;
}

SimDisk JournalSpoiler::damage(const SimDisk& disk) {
  const double share = 0.6 * std::pow(0.05, random_.fraction());
  SimDisk damaged;
  const auto salvage = [&](const auto& rows) {
    for (const auto& [key, row] : rows) {
      if (!random_.chance(share)) put(row, damaged);
    }
  };
  salvage(disk.facts());
  salvage(disk.archive().all_events());
  salvage(disk.archive().all_orders());
  return damaged;
}

std::vector<JournalPosition> JournalSpoiler::find_proofs(Address agent, const SimDisk& spoiled,
                                                         const Backups& victims) const {
  const auto* own = spoiled.find<JournalPosition>();
  const SimDisks& disks = cluster_->disks();
  std::vector<JournalPosition> proofs;
  if (!cluster_->recovery_audit().is_settled()) return proofs;
  for (const auto& [peer, disk] : disks) {
    const auto* seen = disk.find<PeerPosition>(agent);
    if (seen == nullptr || victims.contains(peer) || is_fenced_unawares(disks, peer) ||
        (agent.role() == Address::Role::machine && seen->epoch < fenced_epoch(disks, agent)))
      continue;
    if (own == nullptr || own->changes < seen->position.changes) proofs.push_back(seen->position);
  }
  return proofs;
}

void JournalSpoiler::watch(Address agent) {
  const Duration wait = std::min(kWaitForNeighbours, cluster_->timing().silence / 2);
  const Duration step = wait / kChecksPerWait;
  cluster_->timeline().after(step, [this, agent, wait, step] {
    const auto journal = unmarked_.find(agent);
    if (journal == unmarked_.end()) return;
    if (std::ranges::any_of(cluster_->copies(agent), &SimProcess::is_up))
      journal->second.uptime += step;
    journal->second.uptime + step < wait ? watch(agent) : mark_as_restored(agent);
  });
}

void JournalSpoiler::on_delivery(const Letter& letter) {
  const auto journal = unmarked_.find(letter.to);
  if (journal == unmarked_.end()) return;
  // A fence ends what the peers have seen of a machine.
  if (letter.to.role() == Address::Role::machine &&
      fenced_epoch(cluster_->disks(), letter.to) > journal->second.epoch) {
    mark_as_restored(letter.to);
    return;
  }
  if (!cluster_->process(letter.to).is_healthy()) return;
  const JournalHeader* header = header_in(letter.message);
  const auto is_shown = [&](const JournalPosition& proof) { return header->seen.covers(proof); };
  if (header != nullptr && std::ranges::any_of(journal->second.proofs, is_shown))
    unmarked_.erase(journal);
}

void JournalSpoiler::mark_as_restored(Address agent) {
  unmarked_.erase(agent);
  SimDisk disk = cluster_->disks().at(agent);
  if (!cluster_->recovery_audit().is_spoiled(agent) || disk.find<JournalFault>() != nullptr) return;
  cluster_->trace("the journal of " + agent.text(cluster_->names()) + " is marked after all");
  put(JournalFault{JournalFault::Reason::restored}, disk);
  std::vector<SimProcess*> killed;
  for (SimProcess& process : cluster_->copies(agent)) {
    if (process.is_up()) killed.push_back(&process);
    process.crash();
  }
  cluster_->replace_disk(agent, std::move(disk));
  for (SimProcess* process : killed) restart_(*process);
}

}  // namespace takt
