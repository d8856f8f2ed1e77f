#include "chaos/recovery_audit.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "chaos/stored_links.h"
#include "shop/text.h"

namespace takt {
namespace {

std::set<std::string> orders_in_book(const SimDisk& coordinator) {
  std::set<std::string> ids;
  coordinator.each<OrderTerms>([&](const OrderTerms& terms) { ids.insert(terms.order->id); });
  for (const auto& [number, past] : coordinator.archive().all_orders()) ids.insert(past.order->id);
  return ids;
}

}  // namespace

void RecoveryAudit::on_spoil(Address agent, const SimDisk& spoiled) {
  spoiled_.insert(agent);
  gaps_.has_lost_journal = true;
  if (agent != Address::coordinator()) return;
  gaps_.has_lost_book = true;
  const MemoryArchive& before = disks_->at(agent).archive();
  for (const auto& [number, event] : before.all_events()) {
    const auto kept = spoiled.archive().all_events().find(number);
    if (kept == spoiled.archive().all_events().end() || kept->second.time != event.time)
      gaps_.lost_events.push_back(event);
  }
}

std::optional<GuaranteeViolation> RecoveryAudit::after_write(
    Address owner, const std::vector<JournalEntry>& entries) {
  bool is_reset = false;
  const Peak before = peaks_[owner];
  std::optional<GuaranteeViolation> violation;
  for (const JournalEntry& entry : entries) {
    is_reset = note_entry(owner, entry) || is_reset;
    const Fact* fact = entry.fact ? &*entry.fact : nullptr;
    if (std::get_if<JournalFault>(fact) != nullptr && !may_be_accused(owner))
      return falsely_accused(owner);
    const auto* recovery = std::get_if<Recovery>(fact);
    if (recovery != nullptr && recovery->last && recovery->last->generation > generation_)
      violation = audit_report(*recovery->last);
  }
  const bool is_new_start =
      peaks_[owner].epoch > before.epoch || peaks_[owner].generation > before.generation;
  if (is_new_start) reset_twice_.erase(owner);
  if (!is_reset || spoiled_.erase(owner) == 0) return violation;
  if (!is_new_start) reset_twice_.insert(owner);
  if (owner.role() == Address::Role::machine)
    gaps_.last_unreported[owner.machine()] = machines_->machine(owner.machine()).sequence();
  return violation;
}

bool RecoveryAudit::may_be_accused(Address agent) {
  if (reset_twice_.erase(agent) > 0) spoiled_.insert(agent);
  return is_spoiled(agent);
}

std::optional<GuaranteeViolation> RecoveryAudit::audit_noticing() const {
  for (const Address agent : spoiled_) {
    if (disks_->at(agent).find<JournalFault>() != nullptr) continue;
    return GuaranteeViolation{
        3, fmt::format("the journal of {} was spoiled, and that is never noticed",
                       quote(agent.text(*names_)))};
  }
  return std::nullopt;
}

bool RecoveryAudit::note_entry(Address owner, const JournalEntry& entry) {
  if (!entry.fact) return entry.key == FactKey::of<JournalFault>({});
  const auto rises = [](auto& peak, auto value) {
    return std::exchange(peak, std::max(peak, value)) < value;
  };
  if (const auto* state = std::get_if<JournalState>(&*entry.fact))
    return rises(peaks_[owner].generation, state->generation);
  if (const auto* identity = std::get_if<Identity>(&*entry.fact))
    return rises(peaks_[owner].epoch, identity->epoch);
  if (owner == Address::coordinator()) note_coordinator_fact(*entry.fact);
  return false;
}

void RecoveryAudit::note_coordinator_fact(const Fact& fact) {
  if (const auto* terms = std::get_if<OrderTerms>(&fact)) {
    accepted_.insert(terms->order->id);
  } else if (const auto* past = std::get_if<PastOrder>(&fact)) {
    closed_.insert(past->order->id);
  } else if (const auto* fencing = std::get_if<Fencing>(&fact)) {
    fenced_epochs_[fencing->machine] = std::max(fenced_epochs_[fencing->machine], fencing->epoch);
  }
}

std::optional<GuaranteeViolation> RecoveryAudit::audit_report(const RecoveryReport& report) {
  std::optional<GuaranteeViolation> violation = audit_book(report);
  generation_ = report.generation;
  ++counts_->recoveries;
  counts_->rebuilt_jobs += report.rebuilt_jobs;
  counts_->doubted_jobs += report.doubted_jobs;
  counts_->rebuilt_orders += report.rebuilt_orders;
  for (const Address agent : report.recovered) {
    if (!may_be_accused(agent)) return falsely_accused(agent);
  }
  return violation;
}

std::optional<GuaranteeViolation> RecoveryAudit::audit_book(const RecoveryReport& report) {
  InvariantChecker& checker = machines_->checker();
  const bool is_book_spoiled = is_spoiled(Address::coordinator());
  if (!is_book_spoiled && !report.abandoned_orders.empty())
    return GuaranteeViolation{1, "a recovery gives up an order, though the order book is intact"};
  for (const std::string& id : report.abandoned_orders) checker.note_abandoned(id);
  counts_->abandoned_orders += std::ssize(report.abandoned_orders);
  if (is_book_spoiled) {
    checker.note_lost_verdicts();
    gaps_.disturbed_orders = accepted_;
  }

  const std::set<std::string> in_book = orders_in_book(disks_->at(Address::coordinator()));
  const std::set<std::string> on_floor = orders_on_floor(report);
  for (const std::string& id : accepted_) {
    if (in_book.contains(id)) {
      // An earlier copy of the journal may bring an order back.
      if (lost_.erase(id) > 0) checker.note_lost(id, false);
      continue;
    }
    if (lost_.contains(id)) continue;
    const char* wrong = nullptr;
    if (!report.orders_may_be_missing) wrong = "and the recovery does not say that any may be";
    if (on_floor.contains(id)) wrong = "though a sound journal has a job of it";
    if (!is_book_spoiled) wrong = "though the order book was intact";
    if (wrong != nullptr)
      return GuaranteeViolation{1, fmt::format("order {} is lost, {}", quote(id), wrong)};
    lost_.insert(id);
    checker.note_lost(id, true);
    ++(closed_.contains(id) ? counts_->lost_closed_orders : counts_->lost_open_orders);
  }
  return std::nullopt;
}

std::set<std::string> RecoveryAudit::orders_on_floor(const RecoveryReport& report) const {
  std::set<std::string> ids;
  for (const auto& [owner, disk] : *disks_) {
    if (owner == Address::coordinator() || is_spoiled(owner) || is_fenced_unawares(*disks_, owner))
      continue;
    if (owner.role() == Address::Role::machine &&
        std::ranges::count(report.fenced, owner.machine()) > 0)
      continue;
    disk.each<HeldJob>([&](const HeldJob& held) { ids.insert(held.job->order_id); });
    disk.each<RoutedJob>([&](const RoutedJob& copy) { ids.insert(copy.job->order_id); });
    disk.each<Outgoing>([&](const Outgoing& message) {
      if (const auto* handover = std::get_if<Handover>(&message.contents->message))
        ids.insert(handover->job->order_id);
    });
  }
  return ids;
}

GuaranteeViolation RecoveryAudit::falsely_accused(Address agent) const {
  return {4, fmt::format("the journal of {} is sound, but is declared faulty",
                         quote(agent.text(*names_)))};
}

bool RecoveryAudit::is_settled() const {
  if (!gaps_.has_lost_journal) return true;
  return spoiled_.empty() && std::ranges::all_of(*disks_, [&](const auto& entry) {
           const auto* state = entry.second.template find<JournalState>();
           return state == nullptr || is_fenced_unawares(*disks_, entry.first) ||
                  (state->generation == generation_ && state->surveyed <= generation_);
         });
}

bool RecoveryAudit::has_resumed() const {
  const auto works = [&](const SimDisks::value_type& entry) {
    const auto* state = entry.second.find<JournalState>();
    if (generation_ == 0 || state == nullptr || entry.first == Address::coordinator()) return true;
    const auto* count = entry.second.find<LinkCount>(Address::coordinator());
    return state->generation == generation_ &&
           entry.second.find<PeerPosition>(Address::coordinator()) != nullptr &&
           (count != nullptr ? count->accepted : 0) >= state->preamble;
  };
  return is_settled() && std::ranges::all_of(*disks_, works);
}

std::optional<GuaranteeViolation> RecoveryAudit::audit_end() const {
  if (is_settled()) return std::nullopt;
  if (spoiled_.empty()) return GuaranteeViolation{3, "a recovery has not ended"};
  if (auto unnoticed = audit_noticing()) return unnoticed;
  return GuaranteeViolation{3,
                            fmt::format("the journal of {} was spoiled, and that is never repaired",
                                        quote(spoiled_.begin()->text(*names_)))};
}

bool RecoveryAudit::has_unknown_fence() const {
  return std::ranges::any_of(fenced_epochs_, [&](const auto& entry) {
    const auto* identity = disks_->at(Address::of(entry.first)).template find<Identity>();
    return identity == nullptr || identity->epoch < entry.second;
  });
}

}  // namespace takt
