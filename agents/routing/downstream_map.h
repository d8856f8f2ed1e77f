#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "shop/ids.h"

namespace takt::routing {

/// Identifies the rest of a job's path after a stage: its next stage, and the number of operations
/// left. With that number, a route that revisits a stage does not feed a learned value back into
/// itself.
struct DownstreamKey {
  StageId next;
  std::uint32_t operations = 0;

  std::uint64_t key() const { return std::uint64_t{next.index()} << 32U | operations; }
};

/// A small sorted map of what a stage has learned about each downstream path. On a flow line, it
/// has one entry. Adding an entry invalidates pointers and references to the others.
template <typename Value>
class DownstreamMap {
 public:
  /// Returns null if there is no such entry.
  const Value* find(DownstreamKey downstream) const {
    if (is_first(downstream)) return &entries_.front().second;
    const auto entry = std::ranges::lower_bound(entries_, downstream.key(), {}, kKey);
    return entry != entries_.end() && kKey(*entry) == downstream.key() ? &entry->second : nullptr;
  }
  /// Adds the entry, with the value `first`, if there is none.
  Value& at(DownstreamKey downstream, const Value& first = {}) {
    if (is_first(downstream)) return entries_.front().second;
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

  bool is_first(DownstreamKey downstream) const {
    return !entries_.empty() && kKey(entries_.front()) == downstream.key();
  }

  std::vector<Entry> entries_;
};

}  // namespace takt::routing
