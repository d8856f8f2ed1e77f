#pragma once

#include <compare>
#include <cstdint>
#include <string>

#include "shop/ids.h"

namespace takt {

/// The sender or the receiver of a message: a role, and an index within that role. Indices are
/// local to a process. On the wire, an address is written as its `text`.
class Address {
 public:
  /// The first three are agents. The desk is the world outside the shop, which places orders and
  /// receives their results. A controller runs one machine, real or simulated.
  enum class Role : std::uint8_t { coordinator, stage, machine, desk, controller };
  static constexpr std::size_t kRoles = 5;

  constexpr Address() = default;
  constexpr Address(Role role, std::uint32_t index)
      : bits_(static_cast<std::uint32_t>(role) << kIndexBits | index) {}

  static constexpr Address coordinator() { return {Role::coordinator, 0}; }
  static constexpr Address desk() { return {Role::desk, 0}; }
  static constexpr Address of(StageId stage) { return {Role::stage, stage.index()}; }
  static constexpr Address of(MachineId machine) { return {Role::machine, machine.index()}; }
  static constexpr Address controller_of(MachineId machine) {
    return {Role::controller, machine.index()};
  }

  constexpr Role role() const { return static_cast<Role>(bits_ >> kIndexBits); }
  constexpr std::uint32_t index() const { return bits_ & ((1U << kIndexBits) - 1); }
  constexpr bool is_agent() const { return role() <= Role::machine; }
  /// Only for the address of a stage.
  constexpr StageId stage() const { return StageId(index()); }
  /// Only for the address of a machine or of a controller.
  constexpr MachineId machine() const { return MachineId(index()); }
  constexpr auto operator<=>(const Address&) const = default;

  /// "coordinator", "stage/mill", "machine/mill-1", "desk" or "controller/mill-1".
  std::string text(const Names& names) const;

 private:
  static constexpr std::uint32_t kIndexBits = 28;
  std::uint32_t bits_ = 0;
};

}  // namespace takt
