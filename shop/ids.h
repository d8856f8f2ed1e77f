#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

// Typed ids for stages, machines, products and setup families, and the tables of their names.
namespace takt {

/// A dense index that stands for a name inside one process. Another process may number the same
/// names differently, so no decision may depend on an id's value. A default id means "none", and
/// converts to false.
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

/// Maps names of one kind to ids and back. Ids are numbered from 0, in order of first appearance.
///
/// An id stays valid as long as the table does. A reference to a name is valid only until the next
/// `intern`. Threads may share a table while none of them calls `intern`.
template <typename IdType>
class NameTable {
 public:
  /// The id of `name`, which is added if it is new.
  IdType intern(std::string_view name) {
    if (const IdType known = find(name)) return known;
    names_.emplace_back(name);
    return ids_[names_.back()] = IdType(names_.size() - 1);
  }

  /// The id of `name`, or none if it is not in the table.
  IdType find(std::string_view name) const {
    const auto found = ids_.find(name);
    return found == ids_.end() ? IdType() : found->second;
  }

  /// Throws `std::out_of_range` if `id` is none, or is beyond the end of the table.
  const std::string& operator[](IdType id) const { return names_.at(id.index()); }
  const std::vector<std::string>& all() const { return names_; }
  std::size_t size() const { return names_.size(); }

 private:
  std::vector<std::string> names_;
  std::map<std::string, IdType, std::less<>> ids_;
};

/// All the name tables of one shop.
struct Names {
  NameTable<StageId> stages;
  NameTable<MachineId> machines;
  NameTable<ProductId> products;
  NameTable<FamilyId> families;
};

}  // namespace takt
