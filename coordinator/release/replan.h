#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "agents/protocol/programme.h"
#include "planning/snapshot.h"

// The search for a running shop's next plan. It shares no state, so any thread may run it.

namespace takt {

struct ReplanSettings {
  std::string method;
  /// Without a limit, the effort suits the method and the size of the problem.
  std::optional<std::int64_t> iterations;
  /// What `anneal` plans for.
  Goal goal = Goal::on_time;
  /// `anneal` changes no operation that is planned to begin within this time, if it can help it.
  Duration freeze;
  std::uint64_t seed = 1;
};

/// Returns the itineraries of a new plan, which starts from `old`. Under `anneal`, they are those
/// of `old` with the new jobs added, unless a change gains more than it costs to move the
/// operations of the near future.
std::vector<Itinerary> replan(const Snapshot& shop, std::span<const Itinerary> old,
                              const ReplanSettings& settings);

}  // namespace takt
