#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "chaos/custody_audit.h"

namespace takt {

/// Checks guarantee 6 of docs/operations.md. It reads every write to the agents' disks. From those
/// of the coordinator it learns which changes took effect, and it checks each command that a
/// machine stores against the changes that must have reached that machine. It shares no logic with
/// the agents.
class ChangeAudit {
 public:
  /// A change that took effect.
  struct Change {
    HistoryEvent::Type type = HistoryEvent::Type::order_amended;
    std::string subject;  ///< The id of an order, or the name of a machine.
  };

  /// Both must outlive it.
  ChangeAudit(const SimDisks& disks, const Names& names) : disks_(&disks), names_(&names) {}

  /// Call it just before the entries reach the disk of `owner`. It returns the first violation, if
  /// any. Unless the shop `is_settled`, as in `RecoveryAudit`, a lost journal may have kept a
  /// revision from a machine.
  std::optional<GuaranteeViolation> on_write(Address owner,
                                             const std::vector<JournalEntry>& entries,
                                             bool is_settled);
  /// Call it in place of `on_write` while the journal of `owner` is spoiled, and after the disk has
  /// changed. It then takes what the disk says for the truth.
  void start_again(Address owner);

  /// In the order in which the coordinator stored them.
  const std::vector<Change>& changes() const { return changes_; }
  /// Whether the quantity of any order was changed.
  bool has_changed_quantity() const { return has_changed_quantity_; }

 private:
  struct Version {
    std::shared_ptr<const Order> order;
    bool paused = false;
  };
  struct OrderVersions {
    std::shared_ptr<const Order> latest;
    std::map<std::uint32_t, Version> by_revision;  ///< Revision 0 is the order as it was placed.
    /// For an order from a spoiled book, the first revision that is known to be the floor's too.
    std::uint32_t first_checked = 0;
    /// The revision that the last recovery sent again. Any before it may never have arrived.
    std::uint32_t resent = 0;
  };

  void note(const OrderTerms& terms);
  void note(const OrderState& state);
  void note(const MachineUse& use);
  void note(const Recovery& recovery);
  std::optional<GuaranteeViolation> on_coordinator_write(const JournalEntry& entry);
  std::optional<GuaranteeViolation> on_machine_write(MachineId machine, const JournalEntry& entry);
  /// These return what is wrong with a new command, or an empty string.
  std::string check_use(MachineId machine, Time now) const;
  std::string check_terms(MachineId machine, const Start& command) const;
  /// The latest revision of the order that all its receivers have stored.
  std::uint32_t delivered_revision(OrderNumber number) const;

  const SimDisks* disks_;
  const Names* names_;
  std::map<OrderNumber, OrderVersions> orders_;
  std::map<MachineId, MachineUse> use_at_coordinator_;
  std::map<MachineId, MachineUse> use_at_machine_;
  std::map<MachineId, std::uint64_t> open_commands_;  ///< Their sequence numbers.
  std::vector<Change> changes_;
  bool has_changed_quantity_ = false;
  bool is_settled_ = true;
};

}  // namespace takt
