#pragma once

#include <map>
#include <utility>
#include <vector>

#include "agents/protocol/facts.h"
#include "shop/random.h"

namespace takt {

/// A simulated journal. Commits are whole and in order, but only a synced one is sure to last.
class SimDisk {
 public:
  using Facts = std::map<FactKey, Fact>;

  void commit(std::vector<JournalEntry> entries, bool sync) {
    unsynced_.push_back(std::move(entries));
    if (sync) keep(unsynced_.size());
  }
  void sync() { keep(unsynced_.size()); }
  /// Returns how many commits it lost.
  std::int64_t lose_power(Random& random) {
    const int all = static_cast<int>(unsynced_.size());
    const int kept = random.chance(0.5) ? 0 : random.integer(0, all);
    keep(kept);
    return all - kept;
  }

  /// What is sure to last.
  const Facts& facts() const { return facts_; }

  template <typename Kind>
  const Kind* find(Address peer = {}) const {
    const auto found = facts_.find(FactKey::of<Kind>(peer));
    return found == facts_.end() ? nullptr : &std::get<Kind>(found->second);
  }

  template <typename Kind, typename Visit>
  void each(const Visit& visit) const {
    for (auto fact = facts_.lower_bound(FactKey::of<Kind>({}));
         fact != facts_.end() && std::holds_alternative<Kind>(fact->second); ++fact) {
      visit(std::get<Kind>(fact->second));
    }
  }

 private:
  void keep(std::size_t commits) {
    for (std::size_t i = 0; i < commits; ++i) {
      for (JournalEntry& entry : unsynced_[i]) {
        if (entry.fact) {
          facts_.insert_or_assign(entry.key, std::move(*entry.fact));
        } else {
          facts_.erase(entry.key);
        }
      }
    }
    unsynced_.clear();
  }

  Facts facts_;
  std::vector<std::vector<JournalEntry>> unsynced_;
};

/// Every agent's.
using SimDisks = std::map<Address, SimDisk>;

}  // namespace takt
