#include "chaos/custody_audit.h"

#include <fmt/core.h>

#include <algorithm>

#include "shop/text.h"

namespace takt {
namespace {

LinkCount count_at(const SimDisks& disks, Address owner, Address peer) {
  const auto* count = disks.at(owner).find<LinkCount>(peer);
  return count != nullptr ? *count : LinkCount();
}

/// Whether a fence has made void the messages that the two agents exchanged in `epoch`.
bool is_void(const SimDisks& disks, Address one, Address other, std::uint32_t epoch) {
  const auto* fencing = disks.at(Address::coordinator()).find<Fencing>(std::max(one, other));
  return fencing != nullptr && epoch < fencing->epoch;
}

bool is_in_flight(const SimDisks& disks, Address from, Address to, std::uint32_t epoch,
                  std::uint64_t number) {
  const LinkCount received = count_at(disks, to, from);
  return !is_void(disks, from, to, epoch) &&
         (received.epoch != epoch || received.accepted < number);
}

bool is_fencing(const SimDisks& disks) {
  bool fencing = false;
  disks.at(Address::coordinator()).each<Fencing>([&](const Fencing& fence) {
    fencing = fencing || fence.awaited > 0;
  });
  return fencing;
}

std::vector<const Job*> jobs_in_custody(const SimDisks& disks) {
  std::vector<const Job*> jobs;
  for (const auto& entry : disks) {
    const Address owner = entry.first;
    const SimDisk& disk = entry.second;
    const auto* identity = disk.find<Identity>();
    if (identity != nullptr && is_void(disks, owner, owner, identity->epoch)) continue;
    disk.each<HeldJob>([&](const HeldJob& held) { jobs.push_back(held.job.get()); });
    disk.each<Outgoing>([&](const Outgoing& message) {
      const auto* handover = std::get_if<Handover>(&message.contents->message);
      if (handover != nullptr &&
          is_in_flight(disks, owner, message.to, count_at(disks, owner, message.to).epoch,
                       message.number)) {
        jobs.push_back(handover->job.get());
      }
    });
  }
  return jobs;
}

}  // namespace

std::optional<GuaranteeViolation> audit_custody(const SimDisks& disks, std::int64_t acknowledged) {
  const SimDisk& coordinator_disk = disks.at(Address::coordinator());
  std::vector<const Order*> orders;
  coordinator_disk.each<OrderTerms>(
      [&](const OrderTerms& terms) { orders.push_back(terms.order.get()); });
  if (std::ssize(orders) < acknowledged)
    return GuaranteeViolation{1, "an order was acknowledged before it was stored"};
  if (is_fencing(disks)) return std::nullopt;

  std::map<OrderNumber, std::int64_t> surplus;
  std::set<JobId> seen;
  for (const Job* job : jobs_in_custody(disks)) {
    surplus[job->id.order] += job->holds;
    if (seen.insert(job->id).second) continue;
    return GuaranteeViolation{
        2, fmt::format("a job of order {} has two holders", quote(job->order_id))};
  }
  coordinator_disk.each<OrderState>([&](const OrderState& state) {
    if (state.on_floor > 0) surplus[state.number] -= state.on_floor;
  });
  for (const auto& [number, jobs] : surplus) {
    if (jobs == 0) continue;
    const std::string order =
        number < orders.size() ? "order " + quote(orders[number]->id) : "an unknown order";
    if (jobs < 0) return GuaranteeViolation{1, fmt::format("a job of {} is on no disk", order)};
    return GuaranteeViolation{2, fmt::format("more jobs of {} are held than were released", order)};
  }
  return std::nullopt;
}

std::optional<GuaranteeViolation> audit_leftovers(const SimDisks& disks, const Names& names) {
  if (is_fencing(disks)) return GuaranteeViolation{3, "a fence has not ended"};
  const auto is_work = []<typename Kind>(const Kind& /*fact*/) {
    return std::is_same_v<Kind, HeldJob> || std::is_same_v<Kind, RoutedJob> ||
           std::is_same_v<Kind, Outgoing> || std::is_same_v<Kind, Booking> ||
           std::is_same_v<Kind, CancelledOrder>;
  };
  for (const auto& [owner, disk] : disks) {
    if (std::ranges::none_of(disk.facts(),
                             [&](const auto& entry) { return std::visit(is_work, entry.second); }))
      continue;
    return GuaranteeViolation{
        3, fmt::format("work is left in the journal of {}, though every order has closed",
                       quote(owner.text(names)))};
  }
  return std::nullopt;
}

Backlog::Backlog(const SimDisks& disks, const std::set<Address>& agents) {
  for (const auto& entry : disks) {
    const Address owner = entry.first;
    entry.second.each<LinkCount>([&](const LinkCount& count) {
      if (agents.contains(owner) || agents.contains(count.peer))
        unaccepted_.push_back({owner, count.peer, count.epoch, count.sent});
    });
  }
}

bool Backlog::is_cleared(const SimDisks& disks) {
  std::erase_if(unaccepted_, [&](const LastSent& unaccepted) {
    return unaccepted.number == 0 || !is_in_flight(disks, unaccepted.from, unaccepted.to,
                                                   unaccepted.epoch, unaccepted.number);
  });
  return unaccepted_.empty();
}

}  // namespace takt
