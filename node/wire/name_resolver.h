#pragma once

#include <string>
#include <string_view>

#include "agents/protocol/address.h"
#include "shop/ids.h"

namespace takt::wire {

/// Between the names on the wire and this process's ids. None is the empty name.
class NameResolver {
 public:
  /// It learns names as they are read.
  NameResolver() = default;
  /// Unless it `learns`, it refuses any name but these.
  NameResolver(Names names, bool learns);

  const Names& all() const { return names_; }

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
