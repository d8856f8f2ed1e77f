#pragma once

#include <boost/unordered/unordered_flat_map.hpp>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

// Numbers the names in a column of a log, and finds those that are one name in several spellings.
namespace takt {

using NameIndex = std::uint32_t;
inline constexpr NameIndex kNoName = 0;

/// Makes a valid name from a cell, with room left for a suffix such as " (2)". It returns an empty
/// string if that is impossible.
std::string as_name(std::string_view cell);

class Spellings {
 public:
  /// Returns the index of the name in `cell`, or `kNoName` if it has none. A new spelling gets the
  /// next index.
  NameIndex add(std::string_view cell, std::size_t row);

  /// The number of indices, with `kNoName`, whose name is empty.
  std::size_t size() const { return entries_.size(); }
  const std::string& operator[](NameIndex index) const { return entries_[index].name; }
  std::size_t first_row(NameIndex index) const { return entries_[index].first_row; }

  /// Returns for each index the usual spelling among those with the same `fold_name`. It is the
  /// shortest, which has no odd spaces or wide letters, then the most frequent, then the first.
  std::vector<NameIndex> usual_spellings() const;

 private:
  struct Entry {
    std::string name;
    std::size_t first_row = 0;
    std::size_t uses = 0;
  };
  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };

  std::vector<Entry> entries_ = std::vector<Entry>(1);
  boost::unordered_flat_map<std::string, NameIndex, Hash, std::equal_to<>> indices_;
};

}  // namespace takt
