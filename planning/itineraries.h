#pragma once

#include <span>

#include "agents/protocol/programme.h"
#include "planning/solution.h"

// Between drafts and what agents are told. Itineraries are in order of order and part, and there is
// one for every job of the problem.

namespace takt::planning {

/// The same machines and turns, and no earlier starts if it `keeps_starts`. A job with no visits
/// yet is fitted in.
Solution solution_of(const Problem& problem, std::span<const Itinerary> itineraries,
                     bool keeps_starts);

/// For the jobs with work left: what they have begun, from `old`, and then the draft.
std::vector<Itinerary> itineraries_of(const Problem& problem, const Solution& solution,
                                      std::span<const Itinerary> old);

}  // namespace takt::planning
