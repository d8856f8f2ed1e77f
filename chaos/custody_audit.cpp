#include "chaos/custody_audit.h"

#include <fmt/core.h>

#include <algorithm>

#include "chaos/stored_links.h"
#include "shop/text.h"

namespace takt {
namespace {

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
    if (is_fenced_unawares(disks, owner)) continue;
    disk.each<HeldJob>([&](const HeldJob& held) { jobs.push_back(held.job.get()); });
    disk.each<Outgoing>([&](const Outgoing& message) {
      const auto* handover = std::get_if<Handover>(&message.contents->message);
      if (handover != nullptr && is_in_flight(disks, owner, message))
        jobs.push_back(handover->job.get());
    });
  }
  return jobs;
}

/// Returns what the fact is, if it must not stay in a journal once every order has closed.
std::string_view name_if_leftover(const Fact& fact) {
  const auto is_any_of = [&]<typename... Kinds>() {
    return (std::holds_alternative<Kinds>(fact) || ...);
  };
  if (is_any_of.operator()<HeldJob, RoutedJob, Outgoing, Booking, CancelledOrder>()) return "work";
  if (is_any_of.operator()<OrderTerms, OrderState>()) return "an order that is not archived";
  if (std::holds_alternative<Revise>(fact)) return "a revision";
  const auto* log = std::get_if<EventLogState>(&fact);
  if (std::holds_alternative<PendingEvent>(fact) ||
      (log != nullptr && log->attempt && log->attempt->started))
    return "an event";
  const auto* use = std::get_if<MachineUse>(&fact);
  return use != nullptr && use->drained_since ? "a drain" : "";
}

}  // namespace

std::optional<GuaranteeViolation> audit_custody(const SimDisks& disks, std::int64_t acknowledged) {
  const SimDisk& coordinator_disk = disks.at(Address::coordinator());
  std::map<OrderNumber, const Order*> orders;
  coordinator_disk.each<OrderTerms>(
      [&](const OrderTerms& terms) { orders[terms.number] = terms.order.get(); });
  const std::map<OrderNumber, PastOrder>& past = coordinator_disk.archive().all_orders();
  if (std::ssize(orders) + std::ssize(past) < acknowledged)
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
    const std::string order = orders.contains(number) ? "order " + quote(orders.at(number)->id)
                                                      : "an order that is not open";
    if (jobs < 0) return GuaranteeViolation{1, fmt::format("a job of {} is on no disk", order)};
    return GuaranteeViolation{2, fmt::format("more jobs of {} are held than were released", order)};
  }
  return std::nullopt;
}

std::optional<GuaranteeViolation> audit_leftovers(const SimDisks& disks, const Names& names) {
  if (is_fencing(disks)) return GuaranteeViolation{3, "a fence has not ended"};
  for (const auto& [owner, disk] : disks) {
    for (const auto& [key, fact] : disk.facts()) {
      const std::string_view leftover = name_if_leftover(fact);
      if (leftover.empty()) continue;
      return GuaranteeViolation{
          3, fmt::format("{} is left in the journal of {}, though every order has closed", leftover,
                         quote(owner.text(names)))};
    }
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
