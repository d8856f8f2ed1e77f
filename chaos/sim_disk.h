#pragma once

#include <map>
#include <utility>
#include <vector>

#include "agents/memory_archive.h"

namespace takt {

/// A simulated journal. A commit is atomic, and survives every crash.
class SimDisk {
 public:
  using Facts = std::map<FactKey, Fact>;

  void commit(const std::vector<JournalEntry>& entries) {
    for (const JournalEntry& entry : entries) {
      if (entry.fact && is_archived(*entry.fact)) {
        archive_.store(*entry.fact);
      } else if (entry.fact) {
        facts_.insert_or_assign(entry.key, *entry.fact);
      } else {
        facts_.erase(entry.key);
      }
    }
  }

  /// The facts that are not in the archive.
  const Facts& facts() const { return facts_; }
  std::vector<Fact> all_facts() const {
    std::vector<Fact> facts;
    facts.reserve(facts_.size());
    for (const auto& [key, fact] : facts_) facts.push_back(fact);
    return facts;
  }
  MemoryArchive& archive() { return archive_; }
  const MemoryArchive& archive() const { return archive_; }

  /// Returns the fact of this kind for `peer`, or null. The pointer is valid until the next commit.
  template <typename Kind>
  const Kind* find(Address peer = {}) const {
    const auto found = facts_.find(FactKey::of<Kind>(peer));
    return found == facts_.end() ? nullptr : &std::get<Kind>(found->second);
  }

  /// Calls `visit` for every fact of this kind, in the order of their keys.
  template <typename Kind, typename Visit>
  void each(const Visit& visit) const {
    for (auto fact = facts_.lower_bound(FactKey::of<Kind>({}));
         fact != facts_.end() && std::holds_alternative<Kind>(fact->second); ++fact) {
      visit(std::get<Kind>(fact->second));
    }
  }

 private:
  Facts facts_;
  MemoryArchive archive_;
};

/// The disks of all agents.
using SimDisks = std::map<Address, SimDisk>;

}  // namespace takt
