#pragma once

#include <string>
#include <string_view>

#include "agents/protocol/address.h"
#include "shop/ids.h"

namespace takt::wire {

/// Converts between the names on the wire and this process's ids. The empty name corresponds to the
/// null id, and only the `_or_none` functions accept it. A name that is refused throws `WireError`.
/// One thread at a time may use it.
class NameResolver {
 public:
  /// Starts with no names, and gives each new name an id.
  NameResolver() = default;
  /// Starts with `names`. Unless `learns` is set, it refuses all other names.
  NameResolver(Names names, bool learns);

  const Names& all() const { return names_; }

  /// These return the name of an id. The reference is valid until a new name is added.
  const std::string& operator()(StageId id) const { return name(names_.stages, id); }
  const std::string& operator()(MachineId id) const { return name(names_.machines, id); }
  const std::string& operator()(ProductId id) const { return name(names_.products, id); }
  const std::string& operator()(FamilyId id) const { return name(names_.families, id); }

  StageId stage(std::string_view name);
  MachineId machine(std::string_view name);
  StageId stage_or_none(std::string_view name);
  MachineId machine_or_none(std::string_view name);
  ProductId product_or_none(std::string_view name);
  FamilyId family_or_none(std::string_view name);
  /// The inverse of `Address::text`.
  Address address(std::string_view text);

 private:
  template <typename IdType>
  const std::string& name(const NameTable<IdType>& table, IdType id) const {
    return id ? table[id] : none_;
  }

  template <typename IdType>
  IdType look_up(NameTable<IdType>& table, std::string_view name, std::string_view kind);

  Names names_;
  bool learns_ = true;
  std::string none_;
};

}  // namespace takt::wire
