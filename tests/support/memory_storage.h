#pragma once

#include <map>
#include <variant>
#include <vector>

#include "agents/host_services.h"
#include "agents/memory_archive.h"

namespace takt {

/// A journal in memory, which never fails.
class MemoryStorage : public Storage {
 public:
  /// In order of key, as `Agent::recall` needs them.
  std::vector<Fact> load() override {
    std::vector<Fact> all;
    all.reserve(facts_.size());
    for (const auto& [key, fact] : facts_) all.push_back(fact);
    return all;
  }

  void commit(const std::vector<JournalEntry>& entries) override {
    for (const JournalEntry& entry : entries) {
      facts_.erase(entry.key);
      if (entry.fact && is_archived(*entry.fact)) {
        archive_.store(*entry.fact);
      } else if (entry.fact) {
        facts_.emplace(entry.key, *entry.fact);
      }
    }
  }

  MemoryArchive* archive() override { return &archive_; }

  template <typename Kind>
  std::vector<Kind> all() const {
    std::vector<Kind> found;
    for (const auto& [key, fact] : facts_) {
      if (const auto* own = std::get_if<Kind>(&fact)) found.push_back(*own);
    }
    return found;
  }

  void clear() { *this = MemoryStorage(); }

 private:
  std::map<FactKey, Fact> facts_;
  MemoryArchive archive_;
};

}  // namespace takt
