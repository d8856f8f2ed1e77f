#pragma once

#include <cstdint>
#include <vector>

#include "agents/agent.h"

// What an agent that serves nothing does with the facts of its journal.
namespace takt {

/// Returns the first fact of this kind, or null.
template <typename Kind>
const Kind* find_fact(const std::vector<Fact>& facts) {
  for (const Fact& fact : facts) {
    if (const auto* found = std::get_if<Kind>(&fact)) return found;
  }
  return nullptr;
}

/// Returns a copy of the fact of this kind, or an empty one.
template <typename Kind>
Kind fact_or_empty(const std::vector<Fact>& facts) {
  const Kind* found = find_fact<Kind>(facts);
  return found != nullptr ? *found : Kind();
}

template <typename... Kinds>
bool is_any_of(const Fact& fact) {
  return (std::holds_alternative<Kinds>(fact) || ...);
}

/// Returns the facts from `first` on that fit into one message. There is at least one, if any is
/// left.
FactList page_of(const std::vector<Fact>& facts, std::uint64_t first);

/// Changes the journal with these `facts` into one of the generation `resume.generation`. All its
/// links begin anew, so the messages in its outbox are dropped: the coordinator has had them in the
/// inventory.
void reset_journal(const std::vector<Fact>& facts, const Resume& resume, Turn& turn);

}  // namespace takt
