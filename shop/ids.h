#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace takt {

/// A dense index that stands for a name inside one process. Another process may number the same
/// names differently, so no decision may depend on an id's value. The default id is "none".
template <typename Tag>
class Id {
 public:
  constexpr Id() = default;
  constexpr explicit Id(std::size_t index) : index_(static_cast<std::uint32_t>(index)) {}

  constexpr std::uint32_t index() const { return index_; }
  constexpr explicit operator bool() const { return index_ != kNone; }
  constexpr auto operator<=>(const Id&) const = default;

 private:
  static constexpr std::uint32_t kNone = UINT32_MAX;
  std::uint32_t index_ = kNone;
};

using StageId = Id<struct StageTag>;
using MachineId = Id<struct MachineTag>;
using ProductId = Id<struct ProductTag>;
using FamilyId = Id<struct FamilyTag>;

/// Names of one kind, numbered in order of first appearance.
template <typename IdType>
class NameTable {
 public:
  /// The id of `name`, which is added if it is new.
  IdType intern(std::string_view name) {
    if (const IdType known = find(name)) return known;
    names_.emplace_back(name);
    return ids_[names_.back()] = IdType(names_.size() - 1);
  }

  /// The id of `name`, or none.
  IdType find(std::string_view name) const {
    const auto found = ids_.find(name);
    return found == ids_.end() ? IdType() : found->second;
  }

  const std::string& operator[](IdType id) const { return names_.at(id.index()); }
  const std::vector<std::string>& all() const { return names_; }
  std::size_t size() const { return names_.size(); }

 private:
  std::vector<std::string> names_;
  std::map<std::string, IdType, std::less<>> ids_;
};

struct Names {
  NameTable<StageId> stages;
  NameTable<MachineId> machines;
  NameTable<ProductId> products;
  NameTable<FamilyId> families;
};

}  // namespace takt
