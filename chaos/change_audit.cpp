#include "chaos/change_audit.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "chaos/stored_links.h"
#include "shop/text.h"

namespace takt {
namespace {

constexpr int kChangesGuarantee = 6;

bool have_same_terms(const Order& one, const Order& other) {
  return one.due == other.due && one.terms.quantity == other.terms.quantity &&
         std::ranges::all_of(kCostFields, [&](const CostField& cost) {
           return one.terms.*cost.value == other.terms.*cost.value;
         });
}

/// Whether the command's time is that of the order as it was `placed`, scaled once to the command's
/// quantity. Rework, and what is left of an operation that was underway, have times of their own.
bool has_scaled_time(const Start& command, MachineId machine, const Order& placed) {
  const Operation& operation =
      placed.product->parts.at(command.job.part).operations.at(command.operation);
  if (command.attempt > 1 || operation.is_underway) return true;
  const Duration time = operation.time_on(machine).value();
  const Quantity from = placed.terms.quantity;
  const Quantity to = command.label->quantity;
  if (from.is_whole() && to.is_whole())
    return command.time * from.rounded_up() == time * to.rounded_up();
  // The time of a fraction is rounded.
  return (command.time - time.scaled(to.real() / from.real())).abs() < kMillisecond;
}

}  // namespace

std::optional<GuaranteeViolation> ChangeAudit::on_write(Address owner,
                                                        const std::vector<JournalEntry>& entries,
                                                        bool is_settled) {
  is_settled_ = is_settled;
  if (owner.role() == Address::Role::stage) return std::nullopt;
  for (const JournalEntry& entry : entries) {
    if (auto violation = owner == Address::coordinator() ? on_coordinator_write(entry)
                                                         : on_machine_write(owner.machine(), entry))
      return violation;
  }
  return std::nullopt;
}

void ChangeAudit::start_again(Address owner) {
  const SimDisk& disk = disks_->at(owner);
  if (owner.role() == Address::Role::machine) {
    const auto* use = disk.find<MachineUse>(owner);
    use_at_machine_[owner.machine()] = use != nullptr ? *use : MachineUse();
    open_commands_.erase(owner.machine());
  }
  if (owner != Address::coordinator()) return;
  use_at_coordinator_.clear();
  disk.each<MachineUse>([&](const MachineUse& use) { use_at_coordinator_[use.machine] = use; });
  orders_.clear();
  disk.each<OrderTerms>([&](const OrderTerms& terms) { note(terms); });
  disk.each<OrderState>([&](const OrderState& state) {
    const auto order = orders_.find(state.number);
    if (order == orders_.end()) return;
    order->second.by_revision[state.revision] = {order->second.latest, state.paused};
    order->second.first_checked = state.revision + 1;
  });
}

std::optional<GuaranteeViolation> ChangeAudit::on_coordinator_write(const JournalEntry& entry) {
  if (!entry.fact) return std::nullopt;
  std::visit(
      [this](const auto& fact) {
        if constexpr (requires { this->note(fact); }) note(fact);
      },
      *entry.fact);
  const auto* held = std::get_if<HeldJob>(&*entry.fact);
  if (held == nullptr || !held->job->doubted_at || held->job->unverified_from || !is_settled_ ||
      fenced_epoch(*disks_, Address::of(held->job->doubted_at)) > 0)
    return std::nullopt;
  return GuaranteeViolation{
      kChangesGuarantee,
      fmt::format("a job of order {} is in doubt, though {} was never fenced",
                  quote(held->job->order_id), quote(names_->machines[held->job->doubted_at]))};
}

void ChangeAudit::note(const OrderTerms& terms) {
  OrderVersions& versions = orders_[terms.number];
  const std::shared_ptr<const Order> before = std::exchange(versions.latest, terms.order);
  if (!before) {
    versions.by_revision[0] = {terms.order};
  } else if (!have_same_terms(*before, *terms.order)) {
    changes_.push_back({HistoryEvent::Type::order_amended, terms.order->id});
    has_changed_quantity_ =
        has_changed_quantity_ || before->terms.quantity != terms.order->terms.quantity;
  }
}

void ChangeAudit::note(const OrderState& state) {
  OrderVersions& versions = orders_.at(state.number);
  const bool was_paused = versions.by_revision.rbegin()->second.paused;
  if (!versions.by_revision.try_emplace(state.revision, versions.latest, state.paused).second ||
      state.paused == was_paused)
    return;
  changes_.push_back(
      {state.paused ? HistoryEvent::Type::order_paused : HistoryEvent::Type::order_resumed,
       versions.latest->id});
}

void ChangeAudit::note(const Recovery& /*recovery*/) {
  for (auto& [number, versions] : orders_) versions.resent = versions.by_revision.rbegin()->first;
}

void ChangeAudit::note(const MachineUse& use) {
  using Type = HistoryEvent::Type;
  const MachineUse before = std::exchange(use_at_coordinator_[use.machine], use);
  const std::string& name = names_->machines[use.machine];
  if (before.drained_since.has_value() != use.drained_since.has_value())
    changes_.push_back({use.drained_since ? Type::machine_drained : Type::machine_resumed, name});
  for (const Interval& window : use.maintenance) {
    const auto is_same = [&](const Interval& old) {
      return old.from == window.from && old.to == window.to;
    };
    if (std::ranges::none_of(before.maintenance, is_same))
      changes_.push_back({Type::maintenance_planned, name});
  }
}

std::optional<GuaranteeViolation> ChangeAudit::on_machine_write(MachineId machine,
                                                                const JournalEntry& entry) {
  const Fact* fact = entry.fact ? &*entry.fact : nullptr;
  if (const auto* use = std::get_if<MachineUse>(fact)) use_at_machine_[machine] = *use;
  if (entry.key != key_of(MachineWork())) return std::nullopt;
  const auto* work = std::get_if<MachineWork>(fact);
  if (work == nullptr || !work->running) {
    open_commands_.erase(machine);
    return std::nullopt;
  }
  const Start& command = *work->running;
  if (std::exchange(open_commands_[machine], command.sequence) == command.sequence)
    return std::nullopt;

  std::string wrong = check_use(machine, work->working_since);
  // No change reaches a machine that is fenced, but neither does a lease.
  if (wrong.empty() && is_settled_ && !is_fenced_unawares(*disks_, Address::of(machine)))
    wrong = check_terms(machine, command);
  if (wrong.empty()) return std::nullopt;
  return GuaranteeViolation{
      kChangesGuarantee,
      fmt::format("machine {} commands {} of order {} {}", quote(names_->machines[machine]),
                  quote(command.label->operation), quote(command.label->order_id), wrong)};
}

std::string ChangeAudit::check_use(MachineId machine, Time now) const {
  const auto use = use_at_machine_.find(machine);
  if (use == use_at_machine_.end()) return "";
  if (use->second.drained_since) return "while it is drained";
  const auto is_now = [&](const Interval& window) { return window.from <= now && now < window.to; };
  return std::ranges::any_of(use->second.maintenance, is_now) ? "during its maintenance" : "";
}

/// The machine may know any revision from the delivered one to the latest.
std::string ChangeAudit::check_terms(MachineId machine, const Start& command) const {
  const auto known = orders_.find(command.job.order);
  if (known == orders_.end()) return "though the coordinator has no such order";
  const auto& [latest, versions, first_checked, resent] = known->second;
  const std::uint32_t delivered = delivered_revision(command.job.order);
  if (delivered < first_checked) return "";
  const Label& label = *command.label;
  std::string wrong = "while that is paused";
  for (auto next = versions.lower_bound(delivered); next != versions.end(); ++next) {
    const auto& [order, paused] = next->second;
    if (paused) continue;
    if (label.quantity == order->terms.quantity && label.due == order->due)
      return first_checked > 0 || has_scaled_time(command, machine, *versions.at(0).order)
                 ? ""
                 : fmt::format("with a time that is not that of {} pieces", label.quantity.text());
    wrong = "on terms that were amended";
  }
  return wrong;
}

/// A stage stores a revision in one commit with its messages to its machines, and links keep their
/// order.
std::uint32_t ChangeAudit::delivered_revision(OrderNumber number) const {
  std::uint32_t delivered = orders_.at(number).by_revision.rbegin()->first;
  if (delivered == 0) return delivered;
  const std::uint32_t resent = orders_.at(number).resent;
  for (const auto& entry : *disks_) {
    entry.second.each<Outgoing>([&](const Outgoing& message) {
      const auto* revise = std::get_if<Revise>(&message.contents->message);
      if (revise != nullptr && revise->order == number &&
          is_in_flight(*disks_, entry.first, message))
        delivered = revise->revision <= resent ? 0 : std::min(delivered, revise->revision - 1);
    });
  }
  return delivered;
}

}  // namespace takt
