#include "node/wire/name_resolver.h"

#include <utility>

#include "node/wire/values.h"
#include "shop/text.h"

namespace takt::wire {

NameResolver::NameResolver(Names names, bool learns) : names_(std::move(names)), learns_(learns) {
  for (const auto* table : {&names_.stages.all(), &names_.machines.all(), &names_.products.all(),
                            &names_.families.all()}) {
    for (const std::string& known : *table) checked_text(known);
  }
}

template <typename IdType>
IdType NameResolver::look_up(NameTable<IdType>& table, std::string_view name,
                             std::string_view kind) {
  require(!name.empty(), "a {}'s name is missing", kind);
  if (const IdType known = table.find(name)) return known;
  if (!learns_) throw WireError(fmt::format("the shop has no {} {}", kind, quote(name)));
  require(table.size() < kMaxWireNames, "there are over {} {} names", kMaxWireNames, kind);
  return table.intern(checked_text(name));
}

StageId NameResolver::stage(std::string_view name) {
  return look_up(names_.stages, name, "stage");
}

MachineId NameResolver::machine(std::string_view name) {
  return look_up(names_.machines, name, "machine");
}

StageId NameResolver::stage_or_none(std::string_view name) {
  return name.empty() ? StageId() : stage(name);
}

MachineId NameResolver::machine_or_none(std::string_view name) {
  return name.empty() ? MachineId() : machine(name);
}

ProductId NameResolver::product_or_none(std::string_view name) {
  return name.empty() ? ProductId() : look_up(names_.products, name, "product");
}

FamilyId NameResolver::family_or_none(std::string_view name) {
  return name.empty() ? FamilyId() : look_up(names_.families, name, "family");
}

Address NameResolver::address(std::string_view text) {
  if (text == "coordinator") return Address::coordinator();
  if (text == "desk") return Address::desk();
  const std::string_view role = text.substr(0, text.find('/') + 1);
  const std::string_view rest = text.substr(role.size());
  if (role == "stage/") return Address::of(stage(rest));
  if (role == "machine/") return Address::of(machine(rest));
  if (role == "controller/") return Address::controller_of(machine(rest));
  throw WireError(fmt::format("{} is not an address; write coordinator, stage/NAME or machine/NAME",
                              quote(text)));
}

}  // namespace takt::wire
