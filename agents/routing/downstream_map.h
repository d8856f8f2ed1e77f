#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "shop/ids.h"

namespace takt::routing {

/// Where a job goes from a stage, and how many operations it then has left. The number is what
/// keeps a route that revisits a stage from feeding what is learned back into itself.
struct DownstreamKey {
  StageId next;
  std::uint32_t operations = 0;

  std::uint64_t key() const { return std::uint64_t{next.index()} << 32U | operations; }
};

/// What a stage has learned of each way on. A flow line has one.
template <typename Value>
class DownstreamMap {
 public:
  const Value* find(DownstreamKey downstream) const {
    const auto entry = std::ranges::lower_bound(entries_, downstream.key(), {}, kKey);
    return entry != entries_.end() && kKey(*entry) == downstream.key() ? &entry->second : nullptr;
  }
  /// A new one starts as `first`.
  Value& at(DownstreamKey downstream, const Value& first = {}) {
    const auto entry = std::ranges::lower_bound(entries_, downstream.key(), {}, kKey);
    if (entry != entries_.end() && kKey(*entry) == downstream.key()) return entry->second;
    return entries_.emplace(entry, downstream, first)->second;
  }

  auto begin() { return entries_.begin(); }
  auto end() { return entries_.end(); }
  auto begin() const { return entries_.begin(); }
  auto end() const { return entries_.end(); }

 private:
  using Entry = std::pair<DownstreamKey, Value>;
  static constexpr auto kKey = [](const Entry& entry) { return entry.first.key(); };

  std::vector<Entry> entries_;
};

}  // namespace takt::routing
