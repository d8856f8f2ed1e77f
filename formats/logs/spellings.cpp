#include "formats/logs/spellings.h"

#include <algorithm>
#include <utility>

#include "formats/columns/vocabulary.h"
#include "formats/names.h"
#include "shop/limits.h"
#include "shop/text.h"

namespace takt {

std::string as_name(std::string_view cell) {
  constexpr std::size_t kRoomForNumber = 16;
  std::size_t length = std::min(cell.size(), kLongestName - kRoomForNumber);
  while (length > 0 && length < cell.size() &&
         (static_cast<unsigned char>(cell[length]) & 0xC0U) == 0x80)
    --length;
  std::string name(cell.substr(0, length));
  std::ranges::replace_if(name, [](unsigned char c) { return c < ' ' || c == 0x7F; }, ' ');
  const std::string_view trimmed = trim_blanks(name);
  return is_name(trimmed) ? std::string(trimmed) : "";
}

NameIndex Spellings::add(std::string_view cell, std::size_t row) {
  if (cell.empty()) return kNoName;
  auto found = indices_.find(cell);
  if (found == indices_.end()) {
    std::string name = as_name(cell);
    // "TBC" stands for no date, but may be the name of a coating or a part.
    if (is_missing_value(name) && !lower_case(name).starts_with("tb")) return kNoName;
    found = indices_.try_emplace(name, static_cast<NameIndex>(size())).first;
    if (found->second == size()) entries_.push_back({std::move(name), row});
  }
  ++entries_[found->second].uses;
  return found->second;
}

std::vector<NameIndex> Spellings::usual_spellings() const {
  boost::unordered_flat_map<std::string, NameIndex> firsts(size());
  std::vector<NameIndex> first_of(size(), kNoName);
  // Until the last loop, only the first spelling of each name has its result.
  std::vector<NameIndex> usual(size(), kNoName);
  for (NameIndex index = 1; index < size(); ++index) {
    first_of[index] = firsts.try_emplace(fold_name(entries_[index].name), index).first->second;
    NameIndex& best = usual[first_of[index]];
    const Entry& one = entries_[index];
    const Entry& other = entries_[best];
    if (best == kNoName ||
        std::pair(one.name.size(), other.uses) < std::pair(other.name.size(), one.uses))
      best = index;
  }
  for (NameIndex index = 1; index < size(); ++index) usual[index] = usual[first_of[index]];
  return usual;
}

}  // namespace takt
